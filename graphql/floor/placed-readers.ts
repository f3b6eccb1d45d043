import { byFacility } from '@/domain/floor/places/contents';
import {
  findPlacedReaders,
  type PlacedReader,
  placeReader,
  readersOf,
  unplaceReader,
} from '@/domain/floor/places/readers';
import { type AntennaZone, type Placement, READER_TYPES } from '@/model/places/readers';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { linked, linkedOrNull } from '../kit/fields';
import { withInput } from '../kit/operations';
import { needs } from '../kit/permissions';
import { DeviceType, devicesById } from './device';
import { FacilityType, facilitiesById } from './facilities';

const readersByDevice = batchBy('deviceId', findPlacedReaders);
const readersByFacility = byFacility(readersOf);

const ABOUT = {
  x: { description: "In metres from the floor's origin." },
  z: { description: 'Its height above the tags, in metres.' },
  yaw: { description: 'In degrees, clockwise as seen from above, from facing along the y axis.' },
  pitch: { description: 'Its tilt about the x axis, in degrees.' },
  roll: { description: 'Its tilt about the y axis, in degrees.' },
  antenna: { description: 'Its number, from 1.' },
  zone: { description: 'Where the tags that it reads are. Antennas may share a zone.' },
  type: { description: 'What recipes know it by, besides its name.' },
  floor: { description: 'The name of its floor. Null if its antennas are on several.' },
  readerZone: {
    description: "The zone of antennas that have none of their own. Null for the device's name.",
  },
  antennaZones: { description: 'The antennas that have a zone of their own.' },
  placement: { description: 'Where it hangs. A location job needs this.' },
};

export const ReaderTypeType = builder.enumType('ReaderType', {
  description: 'Only an `XARRAY` locates tags, and all others may have antenna zones.',
  values: READER_TYPES,
});

const PlacementType = builder.objectRef<Placement>('ReaderPlacement').implement({
  description: 'Where a reader hangs, and how it is turned.',
  fields: (t) => ({
    x: t.exposeFloat('x', ABOUT.x),
    y: t.exposeFloat('y', ABOUT.x),
    z: t.exposeFloat('z', ABOUT.z),
    yaw: t.exposeFloat('yaw', ABOUT.yaw),
    pitch: t.exposeFloat('pitch', ABOUT.pitch),
    roll: t.exposeFloat('roll', ABOUT.roll),
  }),
});

const PlacementInput = builder.inputType('ReaderPlacementInput', {
  description: 'Where a reader hangs. An angle that is left out is 0.',
  fields: (t) => ({
    x: t.float({ required: true, ...ABOUT.x }),
    y: t.float({ required: true, ...ABOUT.x }),
    z: t.float({ required: true, ...ABOUT.z }),
    yaw: t.float(ABOUT.yaw),
    pitch: t.float(ABOUT.pitch),
    roll: t.float(ABOUT.roll),
  }),
});

const AntennaZoneType = builder.objectRef<AntennaZone>('AntennaZone').implement({
  description: 'The zone of one antenna.',
  fields: (t) => ({
    antenna: t.exposeInt('antenna', ABOUT.antenna),
    zone: t.exposeString('zone', ABOUT.zone),
  }),
});

const AntennaZoneInput = builder.inputType('AntennaZoneInput', {
  description: 'The zone of one antenna.',
  fields: (t) => ({
    antenna: t.int({ required: true, ...ABOUT.antenna }),
    zone: t.string({ required: true, ...ABOUT.zone }),
  }),
});

const PlacedReaderType = builder.objectRef<PlacedReader>('PlacedReader').implement({
  description: 'A device as a reader of a facility.',
  fields: (t) => ({
    device: t.field({ ...linked(DeviceType, devicesById, 'deviceId'), description: 'The device.' }),
    facility: t.field({ ...linked(FacilityType, facilitiesById, 'facilityId'), description: 'Where it is.' }),
    type: t.expose('type', { type: ReaderTypeType, ...ABOUT.type }),
    floor: t.exposeString('floor', { nullable: true, ...ABOUT.floor }),
    readerZone: t.exposeString('readerZone', { nullable: true, ...ABOUT.readerZone }),
    antennaZones: t.expose('antennaZones', { type: [AntennaZoneType], ...ABOUT.antennaZones }),
    placement: t.expose('placement', { type: PlacementType, nullable: true, ...ABOUT.placement }),
  }),
});

const PlaceReaderInput = builder.inputType('PlaceReaderInput', {
  description: 'All that a facility knows of a reader.',
  fields: (t) => ({
    deviceId: t.id({ required: true, description: 'The device.' }),
    facilityId: t.id({ required: true, description: 'Where it is.' }),
    type: t.field({ type: ReaderTypeType, required: true, ...ABOUT.type }),
    floor: t.string(ABOUT.floor),
    readerZone: t.string(ABOUT.readerZone),
    antennaZones: t.field({ type: [AntennaZoneInput], ...ABOUT.antennaZones }),
    placement: t.field({ type: PlacementInput, ...ABOUT.placement }),
  }),
});

builder.objectField(FacilityType, 'readers', (t) =>
  t.field({
    type: [PlacedReaderType],
    description: 'Its readers, by name.',
    resolve: async ({ id }, _args, { load }) => (await load(readersByFacility, id)) ?? [],
  }),
);

builder.objectField(DeviceType, 'place', (t) =>
  t.field({
    ...linkedOrNull(PlacedReaderType, readersByDevice, 'id'),
    description: 'Where it is, if it is a reader of a facility.',
  }),
);

builder.mutationFields((t) => ({
  placeReader: t.field({
    ...needs('device:write'),
    ...withInput(PlacedReaderType, PlaceReaderInput, placeReader),
    description: 'Makes a device a reader of a facility, in place of whatever was said of it before.',
  }),
  unplaceReader: t.field({
    ...needs('device:write'),
    type: PlacedReaderType,
    description: 'Takes a reader that no job holds out of its facility. The device stays.',
    args: { deviceId: t.arg.id({ required: true }) },
    resolve: (_root, { deviceId }, { platform, actor }) => unplaceReader(platform, actor, deviceId),
  }),
}));
