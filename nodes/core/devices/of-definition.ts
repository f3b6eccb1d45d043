import type { z } from 'zod';
import type { JsonObject } from '@/lib/json';
import type { DeviceDefinition } from '@/model/devices/definition';
import { textTemplate } from '@/model/fields';
import { formHints } from '@/model/form-hints';
import type { NodeDefinition } from '@/model/node-definition';
import { displayName } from '@/model/process-file';
import { type Rule, rule } from '@/model/rule';

// For nodes that work with the devices of one built-in definition.

function naming(field: z.ZodString, { name, displayName: kind }: DeviceDefinition): z.ZodString {
  return field.describe(`The name or id of a device of the definition \`${name}\`.`).register(formHints, {
    description: '',
    choices: { source: `devices.${name}`, empty: `There is no ${kind} yet. Add one on the Devices page.` },
  });
}

export function deviceOf(definition: DeviceDefinition): z.ZodString {
  return naming(textTemplate().min(1), definition);
}

export function watchedDeviceOf(definition: DeviceDefinition): z.ZodType<string> {
  return naming(displayName(), definition);
}

export function onlyIf(): z.ZodType<Rule | undefined> {
  return rule()
    .optional()
    .describe('Only if this holds of what it would put out.')
    .register(formHints, { label: 'Only if', description: '' });
}

export interface WatchingConfig {
  device: string;
  when?: Rule | undefined;
}

/** A trigger for which its device must be told what to report. */
export interface WatchingTrigger<Config extends WatchingConfig = WatchingConfig> {
  node: NodeDefinition<Config>;
  definition: DeviceDefinition;
  event: string;
  /** What the driver is given. While this stays the same, publishing again disturbs nothing. */
  watchOf(config: Config): JsonObject;
  /** A run's input, from the event's payload with its `deviceId` and `deviceName`. Throws a `Refusal` for a bad one. */
  inputOf(config: Config, event: JsonObject, processId: string): JsonObject;
}

export function defineWatching<Config extends WatchingConfig>(
  trigger: WatchingTrigger<Config>,
): WatchingTrigger {
  return trigger;
}
