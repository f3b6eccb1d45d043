import {
  countItems,
  findItem,
  type Item,
  listItems,
  listTransitions,
  type Transition,
  type ZoneCount,
} from '@/domain/floor/items/queries';
import { TRANSITION_KINDS, type TransitionKind } from '@/model/items';
import { builder } from '../kit/builder';
import { linkedOrNull, orNull, time } from '../kit/fields';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';
import { enumValues } from '../kit/refs';
import { DeviceType, devicesById } from './device';

const EPC = { description: 'In upper-case hex.' };
const TAG_ID = { nullable: true, description: "The tag's TID, if its reader reports that." } as const;
const GTIN = { nullable: true, description: 'With 14 digits. Null unless the EPC is an SGTIN.' } as const;
const METRES = {
  nullable: true,
  description: "In metres from the floor's origin. Only location jobs give it.",
} as const;

const KindType = builder.enumType('ItemTransitionKind', {
  description:
    'A change of zone or facility, a move within a zone, or a sign of an item that has stayed where it was.',
  values: enumValues<TransitionKind>(TRANSITION_KINDS),
});

const TransitionType = builder.objectRef<Transition>('ItemTransition').implement({
  description: "An entry in an item's history. It has the names that places had at the time.",
  fields: (t) => ({
    id: t.id({ description: 'Its id.', resolve: ({ id }) => String(id) }),
    epc: t.exposeString('epc', EPC),
    tagId: t.exposeString('tagId', TAG_ID),
    gtin: t.exposeString('gtin', GTIN),
    kind: t.expose('kind', { type: KindType, description: 'What has changed.' }),
    fromZone: t.exposeString('fromZone', { description: '`ABSENT` if the item is new, or had expired.' }),
    toZone: t.exposeString('toZone', { description: '`ABSENT` if the item has expired.' }),
    fromFloor: t.exposeString('fromFloor', orNull('The floor before.')),
    toFloor: t.exposeString('toFloor', orNull('The floor after.')),
    fromFacility: t.exposeString('fromFacility', orNull('Null if the item is new.')),
    toFacility: t.exposeString('toFacility', { description: 'The facility after.' }),
    fromX: t.exposeFloat('fromX', METRES),
    fromY: t.exposeFloat('fromY', METRES),
    toX: t.exposeFloat('toX', METRES),
    toY: t.exposeFloat('toY', METRES),
    observationTime: t.expose(
      'observationTime',
      time('The time of the last read that led to it, or of the expiry.'),
    ),
    jobId: t.exposeID('jobId', { description: 'The job that found it.' }),
    device: t.field({
      ...linkedOrNull(DeviceType, devicesById, 'deviceId'),
      description: 'The reader that saw the item there, or last saw it. Null if that has been deleted.',
    }),
  }),
});

const ItemType = builder.objectRef<Item>('Item').implement({
  description: 'A tag that a job has seen, as of its latest transition.',
  fields: (t) => ({
    epc: t.exposeString('epc', EPC),
    tagId: t.exposeString('tagId', TAG_ID),
    gtin: t.exposeString('gtin', GTIN),
    facilityId: t.exposeID('facilityId', { description: 'Where it is, or last was.' }),
    facility: t.exposeString('facility', { description: "That facility's name at the time." }),
    floor: t.exposeString('floor', orNull('That of the reader that sees it.')),
    zone: t.exposeString('zone', {
      description: '`ABSENT` once it has expired, and `FACILITY` if it is located outside all zones.',
    }),
    x: t.exposeFloat('x', METRES),
    y: t.exposeFloat('y', METRES),
    enteredAt: t.expose('enteredAt', time('When it came to its zone.')),
    lastSeenAt: t.expose(
      'lastSeenAt',
      time('Its last read before its latest transition or heartbeat. It may have been read since.'),
    ),
  }),
});

const CountType = builder.objectRef<ZoneCount>('ItemCount').implement({
  description: 'How many items are in a zone.',
  fields: (t) => ({
    facilityId: t.exposeID('facilityId', { description: "The zone's facility." }),
    floor: t.exposeString('floor', orNull("The items' floor.")),
    zone: t.exposeString('zone', { description: "The zone's name." }),
    count: t.exposeInt('count', { description: 'At least one.' }),
  }),
});

const ItemFilter = builder.inputType('ItemFilter', {
  description: 'An item must match all that is given. `/api/v1/items.csv` takes the same as its query.',
  fields: (t) => ({
    epc: t.string({ description: 'An EPC or its start, in hex.' }),
    gtin: t.string({ description: 'With 8, 12, 13 or 14 digits.' }),
    zone: t.string({ description: "Its zone's name." }),
    facilityId: t.id({ description: 'Its facility.' }),
    floor: t.string({ description: "Its floor's name." }),
    located: t.boolean({ description: 'Whether it has a position.' }),
  }),
});

const TransitionFilter = builder.inputType('ItemTransitionFilter', {
  description:
    'A transition must match all that is given. `/api/v1/item-transitions.csv` takes the same as its query.',
  fields: (t) => ({
    epc: t.string({ description: "A whole EPC, for that item's history." }),
    gtin: t.string({ description: 'With 8, 12, 13 or 14 digits.' }),
    zone: t.string({ description: 'From or to this zone.' }),
    since: t.field({ type: 'DateTime', description: 'At this time or later.' }),
    until: t.field({ type: 'DateTime', description: 'Before this time.' }),
  }),
});

builder.queryFields((t) => ({
  items: t.field({
    ...needs('device:read'),
    type: connectionOf(ItemType),
    description: 'The items that jobs have seen, in the order of their EPCs.',
    args: { filter: t.arg({ type: ItemFilter }), ...pageArguments() },
    resolve: (_root, { filter, ...page }, { platform, actor }) =>
      listItems(platform, actor, filter ?? {}, page),
  }),
  item: t.field({
    ...needs('device:read'),
    type: ItemType,
    nullable: true,
    description: 'Null if no job has seen it.',
    args: { epc: t.arg.string({ required: true }) },
    resolve: (_root, { epc }, { platform, actor }) => findItem(platform, actor, epc),
  }),
  itemTransitions: t.field({
    ...needs('device:read'),
    type: connectionOf(TransitionType),
    description: 'The history of items, the newest first.',
    args: { filter: t.arg({ type: TransitionFilter }), ...pageArguments() },
    resolve: (_root, { filter, ...page }, { platform, actor }) =>
      listTransitions(platform, actor, filter ?? {}, page),
  }),
  itemCounts: t.field({
    ...needs('device:read'),
    type: [CountType],
    description: 'The zones that have items, `ABSENT` among them.',
    args: { facilityId: t.arg.id({ description: 'Only those of this facility.' }) },
    resolve: (_root, { facilityId }, { platform, actor }) => countItems(platform, actor, facilityId),
  }),
}));
