import type { BuiltInDefinition } from './definition';
import { llrpReader } from './llrp-reader';
import { modbusDevice } from './modbus-device';
import { mqttBroker } from './mqtt-broker';
import { opcuaServer } from './opcua-server';
import { smartReader } from './smartreader';

export const BUILT_IN_DEFINITIONS: readonly BuiltInDefinition[] = [
  llrpReader,
  smartReader,
  opcuaServer,
  mqttBroker,
  modbusDevice,
];

export function builtInDefinition(name: string): BuiltInDefinition | undefined {
  return BUILT_IN_DEFINITIONS.find((definition) => definition.name === name);
}
