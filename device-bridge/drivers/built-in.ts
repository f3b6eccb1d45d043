import type { BuiltInDefinition } from '@/model/devices/definition';
import type { DeviceDriver, Drivers } from '../core/driver';
import { llrpReader } from './llrp/definition/llrp-reader';
import { modbusDevice } from './modbus/definition';
import { mqttBroker } from './mqtt/definition/mqtt-broker';
import { opcuaServer } from './opcua/definition/opcua-server';
import { smartReader } from './smartreader/definition/smartreader';

type Loader = () => Promise<{ driver: DeviceDriver }>;

/** Every role reads the definitions. Only a bridge loads a driver, when its first device is assigned. */
const BUILT_IN: readonly { definition: BuiltInDefinition; load: Loader; simulate?: Loader }[] = [
  {
    definition: llrpReader,
    load: () => import('./llrp/driver'),
    simulate: () => import('./llrp/simulator/driver'),
  },
  { definition: smartReader, load: () => import('./smartreader/driver') },
  { definition: opcuaServer, load: () => import('./opcua/driver') },
  { definition: mqttBroker, load: () => import('./mqtt/driver') },
  { definition: modbusDevice, load: () => import('./modbus/driver') },
];

export const BUILT_IN_DEFINITIONS: readonly BuiltInDefinition[] = BUILT_IN.map(
  ({ definition }) => definition,
);

export function builtInDefinition(name: string): BuiltInDefinition | undefined {
  return BUILT_IN_DEFINITIONS.find((definition) => definition.name === name);
}

/** What an assignment names as the driver of a simulated device. */
export function simulatorOf(driver: string): string {
  return `simulated ${driver}`;
}

export function hasSimulator(driver: string): boolean {
  return DRIVERS.has(simulatorOf(driver));
}

export const DRIVERS: Drivers = new Map(
  BUILT_IN.flatMap(({ definition: { driver }, load, simulate }): [string, Loader][] =>
    simulate
      ? [
          [driver, load],
          [simulatorOf(driver), simulate],
        ]
      : [[driver, load]],
  ),
);
