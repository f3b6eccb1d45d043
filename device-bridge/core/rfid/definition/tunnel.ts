import { z } from 'zod';
import type { JsonObject } from '@/lib/json';
import type { ActionDefinition, EventDefinition } from '@/model/devices/definition';
import type { SettingField } from '@/model/devices/settings-schema';
import { field, object, parameters, time } from './schema-parts';

/** With EPCs of the greatest length, a verdict on so many still fits in one message. */
export const MAX_TAGS_IN_A_BOX = 5_000;
export const BOX_EVENT = 'boxvalidated';

export const FAILURE_CODES = [
  'EMPTY',
  'MIXED_PRODUCTS',
  'WRONG_PRODUCT',
  'WRONG_QUANTITY',
  'TOO_MANY_TAGS',
  'TIMED_OUT',
  'INTERRUPTED',
] as const;

export const boxVerdict = z.object({
  passed: z.boolean().meta({ title: 'Passed' }),
  reasons: z
    .array(z.object({ code: z.enum(FAILURE_CODES), message: z.string() }))
    .meta({ title: 'Why it failed' }),
  quantity: z.int32().meta({ title: 'Number of items' }),
  products: z
    .array(z.object({ gtin: z.string().nullable(), quantity: z.int32(), epcs: z.array(z.string()) }))
    .meta({ title: 'Products, the most numerous first' }),
  containers: z.array(z.string()).meta({ title: 'EPCs of the box itself' }),
  repeats: z.int32().meta({ title: 'Tags of earlier boxes that were dropped' }),
  reference: z.string().nullable().meta({ title: 'Reference' }),
  output: z.int32().nullable().meta({ title: 'Output that was pulsed' }),
  outputError: z.string().nullable().meta({ title: 'Why its output was not pulsed' }),
  startedAt: z.iso.datetime().meta({ title: 'Started' }),
  timestamp: z.iso.datetime().meta({ title: 'Time' }),
});
export type BoxVerdict = z.infer<typeof boxVerdict>;
export type FailureReason = BoxVerdict['reasons'][number];

const SAMPLE: BoxVerdict = {
  passed: false,
  reasons: [
    { code: 'MIXED_PRODUCTS', message: 'It holds 2 products: 2 of 80614141123458, 1 of 10614141073464.' },
  ],
  quantity: 3,
  products: [
    { gtin: '80614141123458', quantity: 2, epcs: ['3034257BF7194E4000001A85', '3034257BF7194E4000001A86'] },
    { gtin: '10614141073464', quantity: 1, epcs: ['3034257BF468D48000000001'] },
  ],
  containers: [],
  repeats: 0,
  reference: null,
  output: 2,
  outputError: null,
  startedAt: '2026-01-15T07:59:58.000Z',
  timestamp: '2026-01-15T08:00:00.000Z',
};

const FORMATS = new Set(['$schema', 'pattern', 'minimum', 'maximum']);

/** Without the bounds and patterns of zod's own formats, which would only clutter the definition's page. */
const verdictSchema: JsonObject = JSON.parse(
  JSON.stringify(z.toJSONSchema(boxVerdict, { io: 'input' }), (key, value) =>
    FORMATS.has(key) ? undefined : value,
  ),
);

export const boxEvent: EventDefinition = {
  name: BOX_EVENT,
  displayName: 'Box validated',
  description: 'A box has left the tunnel, and has passed or failed.',
  payloadSchema: { ...verdictSchema, examples: [SAMPLE] },
};

/** What `startvalidation` may say of the box. */
export type BoxOrder = { reference?: string; expectedGtin?: string; expectedQuantity?: number };

export const tunnelActions: ActionDefinition[] = [
  {
    name: 'startvalidation',
    displayName: 'Start validation',
    description: 'Begins a box in the tunnel. All tags until Stop validation are its contents.',
    requestSchema: parameters(
      {},
      {
        reference: field('string', 'Reference', { description: 'Such as its barcode.', maxLength: 200 }),
        expectedGtin: field('string', 'Expected GTIN', { maxLength: 40 }),
        expectedQuantity: field('integer', 'Expected quantity', {
          description: 'In place of that in the settings.',
          minimum: 1,
          maximum: MAX_TAGS_IN_A_BOX,
        }),
      },
    ),
    responseSchema: object({ startedAt: time('Started') }),
  },
  {
    name: 'stopvalidation',
    displayName: 'Stop validation',
    description: 'Ends the box in the tunnel, and answers with the verdict.',
    requestSchema: parameters({}),
    responseSchema: verdictSchema,
  },
  {
    name: 'clearvalidation',
    displayName: 'Clear validation',
    description: 'Forgets the tags of earlier boxes, so that they count again.',
    requestSchema: parameters({}),
    responseSchema: object({ cleared: field('integer', 'Tags forgotten') }),
  },
];

type Level = 'high' | 'low';

export type TunnelSettings = {
  tunnelMode: 'off' | 'command' | 'input';
  tunnelStartInput: number;
  tunnelStartLevel: Level;
  tunnelStopInput: number;
  tunnelStopLevel: Level;
  tunnelTimeoutSeconds: number;
  tunnelSingleProduct: boolean;
  tunnelExpectedQuantity?: number;
  tunnelTtlSeconds: number;
  tunnelFailOutput?: number;
  tunnelPassOutput?: number;
  tunnelPulseMs: number;
};

const WHOLE = { type: 'number', step: 1, min: 1 } as const;
const PIN = { ...WHOLE, max: 65_535 } as const;
const LEVELS = [
  { value: 'high', label: 'High' },
  { value: 'low', label: 'Low' },
];

export const tunnelSettings: SettingField[] = [
  {
    type: 'select',
    key: 'tunnelMode',
    label: 'Tunnel validation',
    description:
      'What begins and ends a box. The actions Start and Stop validation also work beside the inputs.',
    options: [
      { value: 'off', label: 'Off' },
      { value: 'command', label: 'By actions' },
      { value: 'input', label: 'By inputs' },
    ],
    default: 'off',
  },
  { ...PIN, key: 'tunnelStartInput', label: 'A box begins when input', default: 1 },
  {
    type: 'select',
    key: 'tunnelStartLevel',
    label: 'The start input goes',
    options: LEVELS,
    default: 'high',
  },
  { ...PIN, key: 'tunnelStopInput', label: 'A box ends when input', default: 1 },
  { type: 'select', key: 'tunnelStopLevel', label: 'The stop input goes', options: LEVELS, default: 'low' },
  {
    ...WHOLE,
    key: 'tunnelTimeoutSeconds',
    label: 'Longest stay (seconds)',
    description: 'A box that has not ended by then fails.',
    max: 86_400,
    default: 60,
  },
  {
    type: 'toggle',
    key: 'tunnelSingleProduct',
    label: 'Single product',
    description: 'A box with more than one GTIN fails.',
    default: true,
  },
  {
    ...WHOLE,
    key: 'tunnelExpectedQuantity',
    label: 'Expected quantity',
    placeholder: 'Any',
    max: MAX_TAGS_IN_A_BOX,
  },
  {
    ...WHOLE,
    key: 'tunnelTtlSeconds',
    label: 'Drop tags of earlier boxes for (seconds)',
    description: 'From when a tag was last in a box. With 0, none is dropped.',
    min: 0,
    max: 86_400,
    default: 300,
  },
  {
    ...PIN,
    key: 'tunnelFailOutput',
    label: 'Output to pulse on failure',
    description: 'Such as that of a diverter.',
    placeholder: 'None',
  },
  { ...PIN, key: 'tunnelPassOutput', label: 'Output to pulse on a pass', placeholder: 'None' },
  { ...WHOLE, key: 'tunnelPulseMs', label: 'Pulse length (ms)', min: 100, max: 60_000, default: 1_000 },
];
