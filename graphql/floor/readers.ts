import { requireDevice } from '@/domain/floor/devices/queries';
import { listBoxes, type TunnelBox, watchBoxes } from '@/domain/floor/readers/boxes';
import { readMetrics } from '@/domain/floor/readers/metrics';
import type { StreamedTag, TagBatch } from '@/domain/floor/readers/read-buffer';
import { gtinOfEpc } from '@/lib/epc';
import { type BoxVerdict, FAILURE_CODES, type FailureReason } from '@/model/devices/box-verdict';
import { GPO_MODES, type OutputStatus, type ReaderMetrics } from '@/model/devices/reader-metrics';
import { builder } from '../kit/builder';
import { orNull } from '../kit/fields';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';
import { enumValues } from '../kit/refs';

const TagType = builder.objectRef<StreamedTag>('StreamedTag').implement({
  description: 'The reads of one tag by one antenna since the last batch.',
  fields: (t) => ({
    epc: t.exposeString('epc', { description: 'In upper-case hex.' }),
    gtin: t.string({
      nullable: true,
      description: 'If the EPC has one.',
      resolve: ({ epc }) => gtinOfEpc(epc),
    }),
    tid: t.exposeString('tid', orNull('If the reader reports it.')),
    antenna: t.exposeInt('antenna', orNull('If the reader reports it.')),
    rssi: t.exposeFloat('rssi', orNull('Of the latest read, in dBm.')),
    readCount: t.exposeInt('count', { description: 'How many reads.' }),
    at: t.field({
      type: 'DateTime',
      description: 'Of the latest read.',
      resolve: ({ atMs }) => new Date(atMs),
    }),
  }),
});

const TagBatchType = builder.objectRef<TagBatch>('TagBatch').implement({
  description: 'What a reader has read since the last batch.',
  fields: (t) => ({
    tags: t.expose('tags', { type: [TagType], description: 'At most 1,000.' }),
    dropped: t.exposeFloat('dropped', { description: 'How many reads of further tags were left out.' }),
  }),
});

const FailureCodeType = builder.enumType('BoxFailureCode', {
  description: 'Why a box fails.',
  values: enumValues(FAILURE_CODES),
});

const ReasonType = builder.objectRef<FailureReason>('BoxFailureReason').implement({
  description: 'A rule that a box broke.',
  fields: (t) => ({
    code: t.expose('code', { type: FailureCodeType, description: 'For programs.' }),
    message: t.exposeString('message', { description: 'For people.' }),
  }),
});

const ProductType = builder.objectRef<BoxVerdict['products'][number]>('BoxProduct').implement({
  description: 'The items of one product in a box.',
  fields: (t) => ({
    gtin: t.exposeString('gtin', orNull('Null for the tags that have none.')),
    quantity: t.exposeInt('quantity', { description: 'How many.' }),
    epcs: t.exposeStringList('epcs', { description: 'Their EPCs.' }),
  }),
});

function ofVerdict<Key extends keyof BoxVerdict>(
  key: Key,
  description: string,
): { description: string; resolve(box: TunnelBox): BoxVerdict[Key] } {
  return { description, resolve: ({ verdict }) => verdict[key] };
}

const BoxType = builder.objectRef<TunnelBox>('TunnelBox').implement({
  description: 'The verdict on a box that has left a tunnel.',
  fields: (t) => ({
    number: t.exposeFloat('id', {
      description: "A whole number, which is greater for each of a reader's boxes.",
    }),
    passed: t.boolean(ofVerdict('passed', 'Whether it broke no rule.')),
    reasons: t.field({ type: [ReasonType], ...ofVerdict('reasons', 'Empty if it passed.') }),
    quantity: t.int(ofVerdict('quantity', 'How many items it holds.')),
    products: t.field({ type: [ProductType], ...ofVerdict('products', 'The most numerous first.') }),
    containers: t.stringList(ofVerdict('containers', 'Its SSCC and GRAI tags.')),
    repeats: t.int(ofVerdict('repeats', 'How many tags of earlier boxes were dropped.')),
    reference: t.string({ nullable: true, ...ofVerdict('reference', 'As given to `startvalidation`.') }),
    output: t.int({ nullable: true, ...ofVerdict('output', 'The output that was pulsed.') }),
    outputError: t.string({ nullable: true, ...ofVerdict('outputError', 'Why its output was not pulsed.') }),
    at: t.field({
      type: 'DateTime',
      description: 'When it left.',
      resolve: ({ verdict }) => new Date(verdict.timestamp),
    }),
  }),
});

const GpoModeType = builder.enumType('GpoMode', {
  description: 'What drives an output.',
  values: enumValues(GPO_MODES),
});

const OutputType = builder.objectRef<OutputStatus>('ReaderOutput').implement({
  description: "One of a reader's outputs.",
  fields: (t) => ({
    pin: t.exposeInt('pin', { description: 'From 1.' }),
    mode: t.expose('mode', { type: GpoModeType, description: 'As set by the `setgpomode` action.' }),
    state: t.exposeBoolean('state', orNull('Whether it is high. Null if the reader will not say.')),
    pulseMs: t.exposeInt('pulseMs', orNull('In pulse mode, how long it stays high.')),
  }),
});

const AntennaType = builder.objectRef<ReaderMetrics['antennas'][number]>('AntennaMetrics').implement({
  description: 'What one antenna has read.',
  fields: (t) => ({
    antenna: t.exposeInt('antenna', { description: 'Its number.' }),
    reads: t.exposeFloat('reads', { description: 'A whole number.' }),
    averageRssi: t.exposeFloat('averageRssi', orNull('Of about its last hundred reads, in dBm.')),
  }),
});

const MetricsType = builder.objectRef<ReaderMetrics>('ReaderMetrics').implement({
  description:
    "What a reader's bridge has counted. The totals are whole numbers, which may outgrow an `Int`.",
  fields: (t) => ({
    since: t.field({
      type: 'DateTime',
      description: 'When this bridge took the reader on.',
      resolve: ({ since }) => new Date(since),
    }),
    connections: t.exposeInt('connections', { description: 'How often it has connected since.' }),
    reads: t.exposeFloat('reads', { description: 'All that passed the Filtering settings.' }),
    readsPerSecond: t.exposeFloat('readsPerSecond', { description: 'Over the last 10 seconds.' }),
    tagsInLastMinute: t.exposeInt('tagsInLastMinute', {
      description: 'Different EPCs, counted up to about 20,000.',
    }),
    filteredReads: t.exposeFloat('filteredReads', { description: 'Those that the repeat filter dropped.' }),
    antennas: t.expose('antennas', { type: [AntennaType], description: 'Those that have read anything.' }),
    boxesPassed: t.exposeFloat('boxesPassed', { description: 'In its tunnel.' }),
    boxesFailed: t.exposeFloat('boxesFailed', { description: 'In its tunnel.' }),
    rememberedTags: t.exposeInt('rememberedTags', {
      description: 'The tags of earlier boxes that the tunnel would drop.',
    }),
    outputs: t.expose('outputs', { type: [OutputType], description: 'As they are now.' }),
  }),
});

builder.queryFields((t) => ({
  readerMetrics: t.field({
    ...needs('device:read'),
    type: MetricsType,
    nullable: true,
    description:
      "Asks a reader's bridge. Null if it is offline or does not answer, and for other kinds of device.",
    args: { deviceId: t.arg.id({ required: true }) },
    resolve: (_root, { deviceId }, { platform, actor }) => readMetrics(platform, actor, deviceId),
  }),
  tunnelBoxes: t.field({
    ...needs('device:read'),
    type: connectionOf(BoxType),
    description: "The last 200 boxes of a reader's tunnel, the newest first.",
    args: { deviceId: t.arg.id({ required: true }), ...pageArguments() },
    resolve: (_root, request, { platform, actor }) => listBoxes(platform, actor, request),
  }),
}));

builder.subscriptionFields((t) => ({
  tagStream: t.field({
    ...needs('device:read'),
    type: TagBatchType,
    description: "A reader's reads from now on, in up to four batches a second. The first is empty.",
    args: { deviceId: t.arg.id({ required: true }) },
    subscribe: async (_root, { deviceId }, { platform, actor, signal }) =>
      platform.tagStreams.watch((await requireDevice(platform, actor, deviceId)).id, signal),
    resolve: (batch) => batch,
  }),
  volumeStream: t.field({
    ...needs('device:read'),
    type: [BoxType],
    description:
      "The boxes that leave a reader's tunnel, the oldest first. The first list comes at once, and may be empty.",
    args: {
      deviceId: t.arg.id({ required: true }),
      afterNumber: t.arg.float({
        description: 'Goes on after the box with this `number`. Without it, from now.',
      }),
    },
    subscribe: (_root, request, { platform, actor, signal }) => watchBoxes(platform, actor, request, signal),
    resolve: (boxes) => boxes,
  }),
}));
