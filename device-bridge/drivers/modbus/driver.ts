import type { DeviceDriver } from '@/device-bridge/core/driver';
import { reasonOf } from '@/device-bridge/core/reason-of';
import { read, write } from './actions';
import type { ModbusSettings } from './definition';
import { Line } from './line';

export const modbusDriver: DeviceDriver = {
  async connect({ address, dialer, settings, signal }) {
    const line = new Line(await dialer.dial(address, signal), settings as unknown as ModbusSettings);
    await line.open();
    return {
      facts: { protocol: 'Modbus TCP' },
      lost: reasonOf(line.ended),
      invoke: (action, parameters, limit) => (action === 'write' ? write : read)(line, parameters, limit),
      async configure(next) {
        line.settings = next as unknown as ModbusSettings;
        line.keepAlive();
      },
      close: async () => line.end(new Error('The connection to the device was closed.')),
    };
  },
};
