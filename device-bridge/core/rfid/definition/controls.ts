import { z } from 'zod';
import { setting, settingsSchemaOf, tab } from '@/device-bridge/core/definition/settings';
import type { ActionDefinition, BuiltInDefinition } from '@/model/devices/definition';
import { GPO_MODES, METRICS_ACTION } from '@/model/devices/reader-metrics';
import { field, object, parameters } from './schema-parts';
import { boxEvent, tunnelActions, tunnelSettings } from './tunnel';

const outputs = object({ outputs: field('array', 'Outputs, each with pin, mode, state and pulseMs') });

const actions: ActionDefinition[] = [
  {
    name: 'setgpomode',
    displayName: 'Set output mode',
    description:
      'A static output holds its state. One in pulse mode falls back to low by itself. One in network mode obeys only actions, and the tunnel leaves it alone.',
    requestSchema: parameters(
      {
        pin: field('integer', 'Pin', { minimum: 1, maximum: 65_535 }),
        mode: field('string', 'Mode', { enum: [...GPO_MODES] }),
      },
      {
        pulseMs: field('integer', 'Pulse length (ms)', {
          description: 'For pulse mode. Without one, a second.',
          minimum: 100,
          maximum: 60_000,
        }),
      },
    ),
    responseSchema: outputs,
  },
  {
    name: 'resetgpos',
    displayName: 'Reset outputs',
    description: 'Makes every output static and low.',
    requestSchema: parameters({}),
    responseSchema: outputs,
  },
  {
    name: 'clearfilters',
    displayName: 'Clear filters',
    description: 'Forgets which tags were reported lately, so that each is reported again at its next read.',
    requestSchema: parameters({}),
    responseSchema: object({ cleared: field('integer', 'Entries forgotten') }),
  },
  {
    name: METRICS_ACTION,
    displayName: 'Get metrics',
    description: 'Gives the counts of reads and boxes, and the mode and state of each output.',
    requestSchema: parameters({}),
    responseSchema: { type: 'object' },
  },
];

const repeats = tab('Repeats', {
  repeatFilterSeconds: setting('Report a tag once in (seconds)', z.int().min(0).max(86_400).default(0), {
    description:
      'For each antenna. With 0, every read is reported. The tunnel and the metrics still see them all.',
  }),
});

export const controlSettings = repeats.and(tunnelSettings);
export type ControlSettings = z.infer<typeof controlSettings>;

/** Adds what the bridge's `withReaderControls` gives a reader's driver. */
export function withControls(definition: BuiltInDefinition): BuiltInDefinition {
  return {
    ...definition,
    events: [...definition.events, boxEvent],
    actions: [...definition.actions, ...actions, ...tunnelActions],
    settingsSchema: { tabs: [...definition.settingsSchema.tabs, ...settingsSchemaOf(controlSettings).tabs] },
  };
}
