import { jsonSchemaOf } from '@/device-bridge/core/definition/json-schema';
import { withControls } from '@/device-bridge/core/rfid/definition/controls';
import { llrpReader } from '@/device-bridge/drivers/llrp/definition/llrp-reader';
import type { BuiltInDefinition } from '@/model/devices/definition';
import { SMARTREADER_ACTIONS } from './actions';
import { smartReaderSettings } from './settings';

// Taken from the LLRP reader as they are, so that a process works on either.
const SHARED_EVENTS = ['tagread', 'tagreads'];
const SHARED_ACTIONS = ['startreading', 'stopreading', 'setgpio', 'pulsegpio'];

export const smartReader: BuiltInDefinition = withControls({
  name: 'smartreader',
  displayName: 'RFID reader (Impinj SmartReader)',
  description: 'An Impinj R700 that runs the SmartReader application.',
  driver: 'smartreader',
  defaultPort: 8443,
  events: llrpReader.events.filter(({ name }) => SHARED_EVENTS.includes(name)),
  actions: [
    ...llrpReader.actions.filter(({ name }) => SHARED_ACTIONS.includes(name)),
    ...Object.entries(SMARTREADER_ACTIONS).map(([name, { parameters, ...words }]) => ({
      name,
      ...words,
      requestSchema: jsonSchemaOf(parameters),
      responseSchema: { type: 'object' },
    })),
  ],
  settingsSchema: smartReaderSettings,
});
