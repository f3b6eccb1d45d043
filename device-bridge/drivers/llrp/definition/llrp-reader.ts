import { settingsSchemaOf } from '@/device-bridge/core/definition/settings';
import { withControls } from '@/device-bridge/core/rfid/definition/controls';
import {
  outputActions,
  pin,
  readingActions,
  SAMPLE_TAG,
  SAMPLE_TIME,
  state,
  tagEvents,
  timestamp,
} from '@/device-bridge/core/rfid/definition/reader';
import { field, object, parameters } from '@/device-bridge/core/rfid/definition/schema-parts';
import type { JsonObject } from '@/lib/json';
import type { ActionDefinition, BuiltInDefinition, EventDefinition } from '@/model/devices/definition';
import { simulatePassage } from './passage';
import { ACCESS_PASSWORD, llrpSettings, MEMORY_BANKS } from './settings';

function epcField(title: string): JsonObject {
  return field('string', title, {
    description: 'In hex, four digits to a word.',
    pattern: '^([0-9A-Fa-f]{4}){1,31}$',
  });
}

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

const events: EventDefinition[] = [
  ...tagEvents,
  {
    name: 'taglocation',
    displayName: 'Tag located',
    description: "An xArray in location mode worked out where a tag is, from the floor's origin.",
    payloadSchema: {
      ...object({
        epc: field('string', 'EPC'),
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
  ...readingActions,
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
  ...outputActions,
];

export const llrpReader: BuiltInDefinition = withControls({
  name: 'llrp-reader',
  displayName: 'RFID reader (LLRP)',
  description: 'A fixed UHF reader that speaks LLRP, such as those of Impinj, Zebra and Kathrein.',
  driver: 'llrp',
  defaultPort: 5084,
  events,
  actions: [...actions, simulatePassage],
  settingsSchema: settingsSchemaOf(llrpSettings),
});
