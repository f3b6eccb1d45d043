import {
  createFacility,
  deleteFacility,
  type Facility,
  findFacilities,
  listFacilities,
  renameFacility,
} from '@/domain/floor/places/facilities';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { time } from '../kit/fields';
import { byId, paged } from '../kit/operations';
import { needs } from '../kit/permissions';

export const facilitiesById = batchBy('id', findFacilities);

export const FacilityType = builder.objectRef<Facility>('Facility').implement({
  description: 'A building, with its floors, readers and zone maps.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'Its name.' }),
    createdAt: t.expose('createdAt', time('When it was made.')),
  }),
});

builder.queryFields((t) => ({
  facility: t.field({
    ...needs('device:read'),
    type: FacilityType,
    nullable: true,
    description: 'The facility with this id.',
    args: { id: t.arg.id({ required: true }) },
    resolve: (_root, { id }, { load }) => load(facilitiesById, id.toLowerCase()),
  }),
  facilities: t.field({
    ...needs('device:read'),
    ...paged(FacilityType, listFacilities),
    description: "The organization's facilities, by name.",
  }),
}));

builder.mutationFields((t) => ({
  createFacility: t.field({
    ...needs('device:write'),
    type: FacilityType,
    description: 'Adds a facility with one floor, "Ground".',
    args: { name: t.arg.string({ required: true }) },
    resolve: (_root, { name }, { platform, actor }) => createFacility(platform, actor, name),
  }),
  renameFacility: t.field({
    ...needs('device:write'),
    type: FacilityType,
    description: 'Renames a facility.',
    args: { id: t.arg.id({ required: true }), name: t.arg.string({ required: true }) },
    resolve: (_root, { id, name }, { platform, actor }) => renameFacility(platform, actor, id, name),
  }),
  deleteFacility: t.field({
    ...needs('device:write'),
    ...byId(FacilityType, deleteFacility),
    description: 'Deletes a facility in which no job runs, with its floors, zone maps and past jobs.',
  }),
}));
