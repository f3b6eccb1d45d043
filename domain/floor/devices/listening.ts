import type { JsonObject } from '@/lib/json';
import type { WatchingConfig, WatchingTrigger } from '@/nodes/core/devices/of-definition';
import { type DeviceTriggerConfig, deviceTrigger } from '@/nodes/core/devices/trigger';
import { mqttWatching } from '@/nodes/integrations/mqtt/watching';
import { opcuaWatching } from '@/nodes/integrations/opcua/watching';

const WATCHING: WatchingTrigger[] = [opcuaWatching, mqttWatching];

/** The triggers that devices' events start. */
export const LISTENING_NODES = [deviceTrigger, ...WATCHING.map(({ node }) => node)];

/** Any of those, as a device trigger. */
export interface Listening {
  config: DeviceTriggerConfig;
  /** Only if its device must be told what to report. It then gets just the events that name its process. */
  watch?: { wish: JsonObject; inputOf(event: JsonObject, processId: string): JsonObject };
}

export function isWatched(definition: string): boolean {
  return WATCHING.some((each) => each.definition.name === definition);
}

/** Undefined for a trigger that no device starts. The config has passed its node's schema. */
export function listeningOf({
  definition,
  config,
}: {
  definition: { type: string };
  config: unknown;
}): Listening | undefined {
  if (definition.type === deviceTrigger.type) return { config: config as DeviceTriggerConfig };
  const kind = WATCHING.find(({ node }) => node.type === definition.type);
  if (!kind) return undefined;
  const own = config as WatchingConfig;
  return {
    config: deviceTrigger.config.parse({
      event: kind.event,
      definition: kind.definition.name,
      device: own.device,
      when: own.when,
    }),
    watch: { wish: kind.watchOf(own), inputOf: (event, processId) => kind.inputOf(own, event, processId) },
  };
}
