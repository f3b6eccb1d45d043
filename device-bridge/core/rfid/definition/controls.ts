import { z } from 'zod';
import type { JsonObject } from '@/lib/json';
import type { ActionDefinition, BuiltInDefinition } from '@/model/devices/definition';
import { withDefaults } from '@/model/devices/settings';
import type { SettingField, SettingsSchema } from '@/model/devices/settings-schema';
import { field, object, parameters } from './schema-parts';
import { boxEvent, type TunnelSettings, tunnelActions, tunnelSettings } from './tunnel';

export const GPO_MODES = ['static', 'pulse', 'network'] as const;
export type GpoMode = (typeof GPO_MODES)[number];

export const METRICS_ACTION = 'getmetrics';

const outputStatus = z.object({
  pin: z.int32(),
  mode: z.enum(GPO_MODES),
  /** Null if the reader will not say. */
  state: z.boolean().nullable(),
  pulseMs: z.int32().nullable(),
});
export type OutputStatus = z.infer<typeof outputStatus>;

export const readerMetrics = z.object({
  since: z.iso.datetime(),
  connections: z.int32(),
  reads: z.number(),
  readsPerSecond: z.number(),
  tagsInLastMinute: z.int32(),
  filteredReads: z.number(),
  antennas: z.array(z.object({ antenna: z.int32(), reads: z.number(), averageRssi: z.number().nullable() })),
  boxesPassed: z.number(),
  boxesFailed: z.number(),
  rememberedTags: z.int32(),
  outputs: z.array(outputStatus),
});
export type ReaderMetrics = z.infer<typeof readerMetrics>;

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

const repeatFilter: SettingField = {
  type: 'number',
  key: 'repeatFilterSeconds',
  label: 'Report a tag once in (seconds)',
  description:
    'For each antenna. With 0, every read is reported. The tunnel and the metrics still see them all.',
  step: 1,
  min: 0,
  max: 86_400,
  default: 0,
};

const controlSettings: SettingsSchema = {
  tabs: [
    { label: 'Repeats', elements: [repeatFilter] },
    { label: 'Tunnel', elements: tunnelSettings },
  ],
};

export type ControlSettings = TunnelSettings & { repeatFilterSeconds: number };

/** The platform has checked them against the schema. */
export function controlSettingsIn(settings: JsonObject): ControlSettings {
  return withDefaults(controlSettings, settings) as ControlSettings;
}

/** Adds what the bridge's `withReaderControls` gives a reader's driver. */
export function withControls(definition: BuiltInDefinition): BuiltInDefinition {
  return {
    ...definition,
    events: [...definition.events, boxEvent],
    actions: [...definition.actions, ...actions, ...tunnelActions],
    settingsSchema: { tabs: [...definition.settingsSchema.tabs, ...controlSettings.tabs] },
  };
}

export function hasControls({ actions: own }: { actions: readonly { name: string }[] }): boolean {
  return own.some(({ name }) => name === METRICS_ACTION);
}
