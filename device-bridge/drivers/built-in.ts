import type { DeviceDriver } from '../core/driver';
import { withReaderControls } from '../core/rfid/with-controls';

export type Drivers = Record<string, () => Promise<DeviceDriver>>;

/** By the name that a definition gives. Each is loaded when its first device is assigned. */
export const DRIVERS: Drivers = {
  llrp: async () => withReaderControls((await import('./llrp/driver')).llrpDriver),
  smartreader: async () => withReaderControls((await import('./smartreader/driver')).smartReaderDriver),
  'simulated llrp': async () =>
    withReaderControls((await import('./llrp/simulator/simulator')).simulatedReaderDriver),
  opcua: async () => (await import('./opcua/driver')).opcuaDriver,
  mqtt: async () => (await import('./mqtt/driver')).mqttDriver,
  modbus: async () => (await import('./modbus/driver')).modbusDriver,
};
