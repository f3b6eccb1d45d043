import type { JsonObject } from '@/lib/json';
import type { SettingsSchema } from './settings-schema';

interface Named {
  /** Part of routing keys and process files. */
  name: string;
  displayName: string;
  description: string;
}

export interface EventDefinition extends Named {
  /** JSON Schema. The editor's sample is the first of its `examples`, or else is made up from its properties. */
  payloadSchema: JsonObject;
}

export interface ActionDefinition extends Named {
  /** JSON Schema. Its properties, with their `title`, `description` and `default`, make the action's form. */
  requestSchema: JsonObject;
  /** JSON Schema. It documents the result, which is not checked against it. */
  responseSchema: JsonObject;
}

/** A kind of device: what it tells, what it can be asked to do, and how it is set up. */
export interface DeviceDefinition extends Named {
  events: EventDefinition[];
  actions: ActionDefinition[];
  settingsSchema: SettingsSchema;
  /**
   * The bridge's driver that dials such a device. Only built-in definitions have one: the devices of the
   * others speak AMQP themselves.
   */
  driver?: string;
  /** For an address that names no port. */
  defaultPort?: number;
}

export interface BuiltInDefinition extends DeviceDefinition {
  driver: string;
  defaultPort: number;
}

/** Tasks and jobs work with any device that does. */
export function readsTags({ events }: DeviceDefinition): boolean {
  return events.some(({ name }) => name === 'tagread' || name === 'tagreads');
}
