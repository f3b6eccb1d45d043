import { byFacility } from '@/domain/floor/places/contents';
import { type FloorPicture, findFloorPicture, setFloorPicture } from '@/domain/floor/places/floor-pictures';
import { createFloor, deleteFloor, type Floor, floorsOf, renameFloor } from '@/domain/floor/places/floors';
import { builder } from '../kit/builder';
import { byId } from '../kit/operations';
import { needs } from '../kit/permissions';
import { FacilityType } from './facilities';

const floorsByFacility = byFacility(floorsOf);

const PICTURE = {
  url: { description: 'A PNG, JPEG or WebP of up to 2 MB, as a data URL in base 64.' },
  x: { description: 'Where its left edge is, in metres.' },
  y: { description: 'Where its bottom edge is, in metres.' },
  width: { description: 'In metres.' },
  height: { description: 'In metres.' },
};

const FloorType = builder.objectRef<Floor>('Floor').implement({
  description: 'A level of a facility, with an origin of its own.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'What zones and readers call it.' }),
  }),
});

const PictureType = builder.objectRef<FloorPicture>('FloorPicture').implement({
  description: "A drawing that is shown under a floor's plan.",
  fields: (t) => ({
    url: t.exposeString('url', PICTURE.url),
    x: t.exposeFloat('x', PICTURE.x),
    y: t.exposeFloat('y', PICTURE.y),
    width: t.exposeFloat('width', PICTURE.width),
    height: t.exposeFloat('height', PICTURE.height),
  }),
});

const PictureInput = builder.inputType('FloorPictureInput', {
  description: 'A drawing of a floor, and where it lies.',
  fields: (t) => ({
    url: t.string({ required: true, ...PICTURE.url }),
    x: t.float({ required: true, ...PICTURE.x }),
    y: t.float({ required: true, ...PICTURE.y }),
    width: t.float({ required: true, ...PICTURE.width }),
    height: t.float({ required: true, ...PICTURE.height }),
  }),
});

builder.objectField(FacilityType, 'floors', (t) =>
  t.field({
    type: [FloorType],
    description: 'Its floors, in the order that they were added.',
    resolve: async ({ id }, _args, { load }) => (await load(floorsByFacility, id)) ?? [],
  }),
);

builder.queryField('floorPicture', (t) =>
  t.field({
    ...needs('device:read'),
    type: PictureType,
    nullable: true,
    description: "A floor's picture, if it has one.",
    args: { floorId: t.arg.id({ required: true }) },
    resolve: (_root, { floorId }, { platform, actor }) => findFloorPicture(platform, actor, floorId),
  }),
);

builder.mutationFields((t) => ({
  createFloor: t.field({
    ...needs('device:write'),
    type: FloorType,
    description: 'Adds a floor to a facility.',
    args: { facilityId: t.arg.id({ required: true }), name: t.arg.string({ required: true }) },
    resolve: (_root, { facilityId, name }, { platform, actor }) =>
      createFloor(platform, actor, facilityId, name),
  }),
  renameFloor: t.field({
    ...needs('device:write'),
    type: FloorType,
    description: 'Renames a floor, in its zone maps too.',
    args: { id: t.arg.id({ required: true }), name: t.arg.string({ required: true }) },
    resolve: (_root, { id, name }, { platform, actor }) => renameFloor(platform, actor, id, name),
  }),
  deleteFloor: t.field({
    ...needs('device:write'),
    ...byId(FloorType, deleteFloor),
    description: "Deletes a floor that has no zones or readers, and is not its facility's last.",
  }),
  setFloorPicture: t.field({
    ...needs('device:write'),
    type: FloorType,
    description: "Replaces a floor's picture. Without one, takes it away.",
    args: { floorId: t.arg.id({ required: true }), picture: t.arg({ type: PictureInput }) },
    resolve: (_root, { floorId, picture }, { platform, actor }) =>
      setFloorPicture(platform, actor, floorId, picture ?? null),
  }),
}));
