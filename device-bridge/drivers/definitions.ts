import type { BuiltInDefinition } from '@/model/devices/definition';
import { llrpReader } from './llrp/definition/llrp-reader';
import { modbusDevice } from './modbus/definition';
import { mqttBroker } from './mqtt/definition/mqtt-broker';
import { opcuaServer } from './opcua/definition/opcua-server';
import { smartReader } from './smartreader/definition/smartreader';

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
