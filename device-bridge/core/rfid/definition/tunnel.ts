import { z } from 'zod';
import { setting, tab } from '@/device-bridge/core/definition/settings';
import type { JsonObject } from '@/lib/json';
import { BOX_EVENT, type BoxVerdict, boxVerdict } from '@/model/devices/box-verdict';
import type { ActionDefinition, EventDefinition } from '@/model/devices/definition';
import { field, object, parameters, time } from './schema-parts';

/** With EPCs of the greatest length, a verdict on so many still fits in one message. */
export const MAX_TAGS_IN_A_BOX = 5_000;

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

const pin = z.int().min(1).max(65_535);
const level = z.enum(['high', 'low']);
const options = { high: 'High', low: 'Low' };

export const tunnelSettings = tab('Tunnel', {
  tunnelMode: setting('Tunnel validation', z.enum(['off', 'command', 'input']).default('off'), {
    description:
      'What begins and ends a box. The actions Start and Stop validation also work beside the inputs.',
    options: { off: 'Off', command: 'By actions', input: 'By inputs' },
  }),
  tunnelStartInput: setting('A box begins when input', pin.default(1)),
  tunnelStartLevel: setting('The start input goes', level.default('high'), { options }),
  tunnelStopInput: setting('A box ends when input', pin.default(1)),
  tunnelStopLevel: setting('The stop input goes', level.default('low'), { options }),
  tunnelTimeoutSeconds: setting('Longest stay (seconds)', z.int().min(1).max(86_400).default(60), {
    description: 'A box that has not ended by then fails.',
  }),
  tunnelSingleProduct: setting('Single product', z.boolean().default(true), {
    description: 'A box with more than one GTIN fails.',
  }),
  tunnelExpectedQuantity: setting('Expected quantity', z.int().min(1).max(MAX_TAGS_IN_A_BOX).optional(), {
    placeholder: 'Any',
  }),
  tunnelTtlSeconds: setting(
    'Drop tags of earlier boxes for (seconds)',
    z.int().min(0).max(86_400).default(300),
    {
      description: 'From when a tag was last in a box. With 0, none is dropped.',
    },
  ),
  tunnelFailOutput: setting('Output to pulse on failure', pin.optional(), {
    description: 'Such as that of a diverter.',
    placeholder: 'None',
  }),
  tunnelPassOutput: setting('Output to pulse on a pass', pin.optional(), { placeholder: 'None' }),
  tunnelPulseMs: setting('Pulse length (ms)', z.int().min(100).max(60_000).default(1_000)),
});
export type TunnelSettings = z.infer<typeof tunnelSettings>;
