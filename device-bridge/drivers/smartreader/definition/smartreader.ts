import { jsonSchemaOf } from '@/device-bridge/core/definition/json-schema';
import { settingsSchemaOf } from '@/device-bridge/core/definition/settings';
import { withControls } from '@/device-bridge/core/rfid/definition/controls';
import { outputActions, readingActions, tagEvents } from '@/device-bridge/core/rfid/definition/reader';
import type { BuiltInDefinition } from '@/model/devices/definition';
import { SMARTREADER_ACTIONS } from './actions';
import { smartReaderSettings } from './settings';

export const smartReader: BuiltInDefinition = withControls({
  name: 'smartreader',
  displayName: 'RFID reader (Impinj SmartReader)',
  description: 'An Impinj R700 that runs the SmartReader application.',
  driver: 'smartreader',
  defaultPort: 8443,
  events: tagEvents,
  actions: [
    ...readingActions,
    ...outputActions,
    ...Object.entries(SMARTREADER_ACTIONS).map(([name, { parameters, ...words }]) => ({
      name,
      ...words,
      requestSchema: jsonSchemaOf(parameters),
      responseSchema: { type: 'object' },
    })),
  ],
  settingsSchema: settingsSchemaOf(smartReaderSettings),
});
