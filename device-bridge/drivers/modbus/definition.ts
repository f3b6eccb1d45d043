import { z } from 'zod';
import { jsonSchemaOf } from '@/device-bridge/core/definition/json-schema';
import { setting, settingsSchemaOf, tab } from '@/device-bridge/core/definition/settings';
import type { BuiltInDefinition } from '@/model/devices/definition';
import { anyJson } from '@/model/fields';

export const MODBUS_AREAS = ['holdingRegisters', 'inputRegisters', 'coils', 'discreteInputs'] as const;
export const WRITABLE_AREAS = ['holdingRegisters', 'coils'] as const;
export const MODBUS_TYPES = [
  'uint16',
  'int16',
  'uint32',
  'int32',
  'uint64',
  'int64',
  'float32',
  'float64',
  'text',
] as const;
export const MODBUS_ORDERS = ['highFirst', 'lowFirst'] as const;
export const LAST_MODBUS_ADDRESS = 65_535;
export const MAX_MODBUS_BITS = 2_000;

export type ModbusArea = (typeof MODBUS_AREAS)[number];
export type ModbusType = (typeof MODBUS_TYPES)[number];
export type ModbusOrder = (typeof MODBUS_ORDERS)[number];

export const ORDER_NAMES: Record<ModbusOrder, string> = { highFirst: 'High first', lowFirst: 'Low first' };

const address = z
  .int()
  .min(0)
  .max(LAST_MODBUS_ADDRESS)
  .meta({ title: 'Address', description: 'Counted from 0.' });
const count = z.int().min(1).max(MAX_MODBUS_BITS);
const layout = {
  type: z.enum(MODBUS_TYPES).meta({ title: 'Type', description: 'Of registers.' }).default('uint16'),
  unitId: z.int().min(0).max(255).meta({ title: 'Unit id' }).optional(),
  byteOrder: z.enum(MODBUS_ORDERS).meta({ title: 'Byte order' }).optional(),
  wordOrder: z.enum(MODBUS_ORDERS).meta({ title: 'Word order' }).optional(),
};

export const modbusRead = z.strictObject({
  area: z.enum(MODBUS_AREAS).meta({ title: 'Area' }).default('holdingRegisters'),
  address,
  count: count.meta({ title: 'Count', description: 'Of values, or for text, of registers.' }).default(1),
  ...layout,
});

export const modbusWrite = z.strictObject({
  area: z.enum(WRITABLE_AREAS).meta({ title: 'Area' }).default('holdingRegisters'),
  address,
  value: anyJson().meta({ title: 'Value', description: 'One value, or a list of them.' }),
  count: count.meta({ title: 'Registers', description: 'For text: it is padded to so many.' }).optional(),
  ...layout,
});

const order = z.enum(MODBUS_ORDERS).default('highFirst');

export const modbusSettings = tab('Connection', {
  unitId: setting('Unit id', z.int().min(0).max(255).default(1), {
    description: 'A node may name another, as for the devices behind a gateway.',
  }),
  byteOrder: setting('Byte order', order, { description: 'Within a register.', options: ORDER_NAMES }),
  wordOrder: setting('Word order', order, {
    description: 'Of the registers that make up a 32 or 64-bit number.',
    options: ORDER_NAMES,
  }),
  timeoutMs: setting('Time to answer (ms)', z.int().min(50).max(25_000).default(3_000)),
  keepaliveSeconds: setting('Keepalive (seconds)', z.int().min(0).max(3_600).default(20), {
    description:
      'After so long with no request, holding register 0 is read, and any answer will do. 0 turns it off.',
  }),
  alwaysWriteMultiple: setting('Always write with functions 15 and 16', z.boolean().default(false), {
    description: 'For a device that lacks 5 and 6, which write one coil or register.',
  }),
});
export type ModbusSettings = z.infer<typeof modbusSettings>;

export const modbusDevice: BuiltInDefinition = {
  name: 'modbus-device',
  displayName: 'Modbus TCP device',
  description: 'A PLC, meter, drive or gateway whose coils and registers are read and written by Modbus TCP.',
  driver: 'modbus',
  defaultPort: 502,
  events: [],
  actions: [
    {
      name: 'read',
      displayName: 'Read',
      description: 'Reads coils, discrete inputs or registers.',
      requestSchema: jsonSchemaOf(modbusRead),
      responseSchema: jsonSchemaOf(
        z.object({ value: anyJson(), values: z.array(anyJson()), registers: z.array(z.number()).optional() }),
      ),
    },
    {
      name: 'write',
      displayName: 'Write',
      description: 'Writes coils or holding registers, in one request.',
      requestSchema: jsonSchemaOf(modbusWrite),
      responseSchema: jsonSchemaOf(z.object({ address, written: z.number() })),
    },
  ],
  settingsSchema: settingsSchemaOf(modbusSettings),
};
