import { readSettings } from '@/device-bridge/core/definition/settings';
import type { DeviceDriver } from '@/device-bridge/core/driver';
import { untilAborted } from '@/lib/abort';
import { read, write } from './actions';
import { modbusSettings } from './definition';
import { Line } from './line';

export const driver: DeviceDriver = {
  async connect({ address, dialer, settings: given, signal }) {
    const settings = readSettings(modbusSettings, given);
    const line = new Line(await dialer.dial(address, signal), settings);
    await line.open();
    return {
      facts: { protocol: 'Modbus TCP' },
      lost: untilAborted(line.ended),
      invoke: (action, parameters, limit) => (action === 'write' ? write : read)(line, parameters, limit),
      async configure(next) {
        line.settings = readSettings(modbusSettings, next);
        line.keepAlive();
      },
      close: async () => line.end(new Error('The connection to the device was closed.')),
    };
  },
};
