import { byFacility } from '@/domain/floor/places/contents';
import {
  createZoneMap,
  deleteZoneMap,
  findZoneMaps,
  setCurrentZoneMap,
  updateZoneMap,
  type ZoneMap,
  zoneMapsOf,
} from '@/domain/floor/places/zone-maps';
import type { Point, Zone } from '@/lib/geometry';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { linked, time } from '../kit/fields';
import { byId } from '../kit/operations';
import { needs } from '../kit/permissions';
import { FacilityType, facilitiesById } from './facilities';

const zoneMapsById = batchBy('id', findZoneMaps);
const zoneMapsByFacility = byFacility(zoneMapsOf);

const COORDINATE = { description: "In metres from the floor's origin." };
const ZONE = {
  name: { description: 'Of A to Z, a to z, 0 to 9 and `* _ : -`, and unlike any other on its floor.' },
  floor: { description: 'The name of its floor.' },
  points: { description: 'From 3 to 100, in order round its edge.' },
};

const PointType = builder.objectRef<Point>('FloorPoint').implement({
  description: 'A spot on a floor.',
  fields: (t) => ({ x: t.exposeFloat('x', COORDINATE), y: t.exposeFloat('y', COORDINATE) }),
});

const PointInput = builder.inputType('FloorPointInput', {
  description: 'A spot on a floor. It is rounded to the millimetre.',
  fields: (t) => ({
    x: t.float({ required: true, ...COORDINATE }),
    y: t.float({ required: true, ...COORDINATE }),
  }),
});

const ZoneType = builder.objectRef<Zone>('Zone').implement({
  description: 'A named polygon on a floor.',
  fields: (t) => ({
    name: t.exposeString('name', ZONE.name),
    floor: t.exposeString('floor', ZONE.floor),
    points: t.expose('points', { type: [PointType], ...ZONE.points }),
  }),
});

const ZoneInput = builder.inputType('ZoneInput', {
  description: 'A polygon that neither crosses itself nor overlaps another on its floor.',
  fields: (t) => ({
    name: t.string({ required: true, ...ZONE.name }),
    floor: t.string({ required: true, ...ZONE.floor }),
    points: t.field({ type: [PointInput], required: true, ...ZONE.points }),
  }),
});

const ZoneMapType = builder.objectRef<ZoneMap>('ZoneMap').implement({
  description: 'One way to divide a facility into zones.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'Its name.' }),
    facility: t.field({
      ...linked(FacilityType, facilitiesById, 'facilityId'),
      description: 'What it is a map of.',
    }),
    current: t.exposeBoolean('isCurrent', { description: 'Whether location jobs report its zones.' }),
    zones: t.field({
      type: [ZoneType],
      description: 'Its zones, on all floors.',
      resolve: async ({ id, zones }, _args, { load }) => zones ?? (await load(zoneMapsById, id))?.zones ?? [],
    }),
    revision: t.exposeInt('revision', { description: 'Grows with each change of its zones.' }),
    updatedAt: t.expose('updatedAt', time('When it was last saved.')),
  }),
});

builder.objectFields(FacilityType, (t) => ({
  zoneMaps: t.field({
    type: [ZoneMapType],
    description: 'Its zone maps, by name.',
    resolve: async ({ id }, _args, { load }) => (await load(zoneMapsByFacility, id)) ?? [],
  }),
  currentZoneMap: t.field({
    type: ZoneMapType,
    nullable: true,
    description: 'The one whose zones location jobs report.',
    resolve: async ({ id }, _args, { load }) =>
      (await load(zoneMapsByFacility, id))?.find(({ isCurrent }) => isCurrent),
  }),
}));

builder.queryField('zoneMap', (t) =>
  t.field({
    ...needs('device:read'),
    type: ZoneMapType,
    nullable: true,
    description: 'The zone map with this id.',
    args: { id: t.arg.id({ required: true }) },
    resolve: (_root, { id }, { load }) => load(zoneMapsById, id.toLowerCase()),
  }),
);

builder.mutationFields((t) => ({
  createZoneMap: t.field({
    ...needs('device:write'),
    type: ZoneMapType,
    description: "Adds a zone map. A facility's first becomes its current one.",
    args: {
      facilityId: t.arg.id({ required: true }),
      name: t.arg.string({ required: true }),
      zones: t.arg({ type: [ZoneInput] }),
    },
    resolve: (_root, input, { platform, actor }) => createZoneMap(platform, actor, input),
  }),
  updateZoneMap: t.field({
    ...needs('device:write'),
    type: ZoneMapType,
    description: 'Renames a zone map, or replaces all its zones.',
    args: {
      id: t.arg.id({ required: true }),
      name: t.arg.string(),
      zones: t.arg({ type: [ZoneInput] }),
      revision: t.arg.int({
        description: 'If given, the change is refused unless the map still has this revision.',
      }),
    },
    resolve: (_root, { id, ...edit }, { platform, actor }) => updateZoneMap(platform, actor, id, edit),
  }),
  deleteZoneMap: t.field({
    ...needs('device:write'),
    ...byId(ZoneMapType, deleteZoneMap),
    description: 'Deletes a zone map. If it was current, its facility is left with none.',
  }),
  setCurrentZoneMap: t.field({
    ...needs('device:write'),
    type: FacilityType,
    description:
      "Makes a zone map its facility's current one, for running jobs too. Without one, none is current.",
    args: { facilityId: t.arg.id({ required: true }), zoneMapId: t.arg.id() },
    resolve: (_root, { facilityId, zoneMapId }, { platform, actor }) =>
      setCurrentZoneMap(platform, actor, facilityId, zoneMapId ?? null),
  }),
}));
