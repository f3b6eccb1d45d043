import { withControls } from '@/device-bridge/core/rfid/definition/controls';
import { field, object, parameters, time } from '@/device-bridge/core/rfid/definition/schema-parts';
import type { JsonObject } from '@/lib/json';
import type { ActionDefinition, BuiltInDefinition, EventDefinition } from '@/model/devices/definition';
import { simulatePassage } from './passage';
import { ACCESS_PASSWORD, llrpReaderSettings, MEMORY_BANKS } from './settings';

export const DEFAULT_PULSE_MS = 1_000;

function epcField(title: string): JsonObject {
  return field('string', title, {
    description: 'In hex, four digits to a word.',
    pattern: '^([0-9A-Fa-f]{4}){1,31}$',
  });
}

const timestamp = time('Time');
const pin = field('integer', 'Pin', { minimum: 1, maximum: 65_535 });
const state = field('boolean', 'High');
const success = field('boolean', 'Success');
const memoryBank = field('string', 'Memory bank', { enum: [...MEMORY_BANKS] });
const wordOffset = field('integer', 'Word offset', {
  description: 'A word is 16 bits.',
  minimum: 0,
  maximum: 65_535,
});
const epc = epcField("Tag's EPC");
const withPassword = {
  accessPassword: field('string', 'Access password', {
    description: 'Eight hex digits, if the tag is locked. Without it, the one in the settings.',
    pattern: ACCESS_PASSWORD.source,
    writeOnly: true,
  }),
};

const tag = { epc: field('string', 'EPC'), readCount: field('integer', 'Times seen') };
const tagDetails = {
  tid: field('string', 'TID'),
  rssi: field('number', 'Signal strength (dBm)'),
  antenna: field('integer', 'Antenna'),
};
const SAMPLE_TAG = { epc: '3074257BF7194E4000001A85', rssi: -52, antenna: 1, readCount: 1 };
const SAMPLE_TIME = '2026-01-15T08:00:00.000Z';

const events: EventDefinition[] = [
  {
    name: 'tagread',
    displayName: 'Tag read',
    description: 'The reader saw a tag. A tag that stays in view is read many times a second.',
    payloadSchema: {
      ...object(
        { ...tag, timestamp },
        { ...tagDetails, readerTimestamp: time("Time by the reader's clock") },
      ),
      examples: [{ ...SAMPLE_TAG, timestamp: SAMPLE_TIME }],
    },
  },
  {
    name: 'tagreads',
    displayName: 'Tag reads',
    description: 'The tags seen in one report interval, each once for every antenna that saw it.',
    payloadSchema: {
      ...object(
        {
          tags: field('array', 'Tags', { items: object(tag, tagDetails) }),
          count: field('integer', 'Number of tags'),
          timestamp,
        },
        { alsoSentSingly: field('boolean', 'Also sent as Tag read events') },
      ),
      examples: [{ tags: [SAMPLE_TAG], count: 1, timestamp: SAMPLE_TIME }],
    },
  },
  {
    name: 'taglocation',
    displayName: 'Tag located',
    description: "An xArray in location mode worked out where a tag is, from the floor's origin.",
    payloadSchema: {
      ...object({
        epc: tag.epc,
        x: field('number', 'X (metres)'),
        y: field('number', 'Y (metres)'),
        timestamp,
      }),
      examples: [{ epc: SAMPLE_TAG.epc, x: 1.96, y: -0.16, timestamp: SAMPLE_TIME }],
    },
  },
  {
    name: 'gpiochange',
    displayName: 'Input changed',
    description: 'An input went high or low, as when a light barrier is broken.',
    payloadSchema: {
      ...object({ pin, state, previousState: field('boolean', 'Was high'), timestamp }),
      examples: [{ pin: 1, state: true, previousState: false, timestamp: SAMPLE_TIME }],
    },
  },
];

const actions: ActionDefinition[] = [
  {
    name: 'startreading',
    displayName: 'Start reading',
    description: 'Starts reading tags. A reader that is already reading starts afresh.',
    requestSchema: parameters(
      {},
      {
        duration: field('number', 'Duration (seconds)', {
          description: 'Without one, it reads until it is stopped.',
          exclusiveMinimum: 0,
          maximum: 7 * 24 * 60 * 60,
        }),
        antennas: field('array', 'Antennas', {
          description: 'In place of those in the settings.',
          items: { type: 'integer', minimum: 1, maximum: 65_535 },
          maxItems: 256,
        }),
      },
    ),
    responseSchema: object({
      startedAt: time('Started'),
      activeAntennas: field('array', 'Antennas', { items: { type: 'integer' } }),
    }),
  },
  {
    name: 'stopreading',
    displayName: 'Stop reading',
    description: 'Stops reading tags, until it is started again.',
    requestSchema: parameters({}),
    responseSchema: object({
      stoppedAt: time('Stopped'),
      tagsRead: field('integer', 'Reads since the start'),
    }),
  },
  {
    name: 'encodetag',
    displayName: 'Encode tag',
    description: 'Gives a tag in view a new EPC, which may be of another length.',
    requestSchema: parameters({ epc, newEpc: epcField('New EPC') }, withPassword),
    responseSchema: object({
      success,
      previousEpc: field('string', 'Previous EPC'),
      newEpc: field('string', 'New EPC'),
    }),
  },
  {
    name: 'readtagmemory',
    displayName: 'Read tag memory',
    description: 'Reads words from a memory bank of a tag in view.',
    requestSchema: parameters(
      {
        epc,
        memoryBank,
        wordOffset,
        wordCount: field('integer', 'Word count', { minimum: 1, maximum: 255 }),
      },
      withPassword,
    ),
    responseSchema: object({ data: field('string', 'Data in hex'), memoryBank }),
  },
  {
    name: 'writetagmemory',
    displayName: 'Write tag memory',
    description: 'Writes words to a memory bank of a tag in view.',
    requestSchema: parameters(
      {
        epc,
        memoryBank,
        wordOffset,
        data: field('string', 'Data', {
          description: 'In hex. A zero byte fills up the last word.',
          pattern: '^([0-9A-Fa-f]{2})+$',
          maxLength: 1_020,
        }),
      },
      withPassword,
    ),
    responseSchema: object({ success, wordsWritten: field('integer', 'Words written') }),
  },
  {
    name: 'setgpio',
    displayName: 'Set output',
    description: 'Sets an output high or low.',
    requestSchema: parameters({ pin, state }),
    responseSchema: object({ pin, state }),
  },
  {
    name: 'pulsegpio',
    displayName: 'Pulse output',
    description: 'Sets an output for a while, and then to the opposite. It answers when the pulse begins.',
    requestSchema: parameters(
      { pin },
      {
        durationMs: field('integer', 'Duration (ms)', {
          minimum: 1,
          maximum: 3_600_000,
          default: DEFAULT_PULSE_MS,
        }),
        state: { ...state, default: true },
      },
    ),
    responseSchema: object({ pin, state, durationMs: field('integer', 'Duration (ms)') }),
  },
];

export const llrpReader: BuiltInDefinition = withControls({
  name: 'llrp-reader',
  displayName: 'RFID reader (LLRP)',
  description: 'A fixed UHF reader that speaks LLRP, such as those of Impinj, Zebra and Kathrein.',
  driver: 'llrp',
  defaultPort: 5084,
  events,
  actions: [...actions, simulatePassage],
  settingsSchema: llrpReaderSettings,
});
