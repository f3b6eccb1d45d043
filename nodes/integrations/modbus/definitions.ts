import { z } from 'zod';
import {
  LAST_MODBUS_ADDRESS,
  MAX_MODBUS_BITS,
  MODBUS_AREAS,
  MODBUS_ORDERS,
  MODBUS_TYPES,
  type ModbusArea,
  modbusDevice,
  ORDER_NAMES,
  WRITABLE_AREAS,
} from '@/device-bridge/drivers/modbus/definition';
import type { JsonObject } from '@/lib/json';
import { numberTemplate, valueTemplate } from '@/model/fields';
import type { FormHint } from '@/model/form-hints';
import { defineNode } from '@/model/node-definition';
import { deviceOf } from '@/nodes/core/devices/of-definition';
import { templateInBrief } from '@/nodes/kit/summaries';

const place = {
  device: deviceOf(modbusDevice),
  address: numberTemplate(0, LAST_MODBUS_ADDRESS).describe(
    "Counted from 0, so a manual's register 40001 is holding register 0.",
  ),
  type: z
    .enum(MODBUS_TYPES)
    .default('uint16')
    .describe('What the registers hold. Coils and discrete inputs are true or false.'),
  unitId: numberTemplate(0, 255).optional().describe("Without it, the device's."),
  byteOrder: z.enum(MODBUS_ORDERS).optional().describe("Within a register. Without it, the device's."),
  wordOrder: z.enum(MODBUS_ORDERS).optional().describe("Of a number's registers. Without it, the device's."),
};

function placeInBrief({ area, address }: { area: ModbusArea; address: number | string }): string {
  return `${area.replace(/[A-Z]/, (capital) => ` ${capital.toLowerCase()}`).slice(0, -1)} ${templateInBrief(address)}`;
}

const TYPE_NAMES = {
  uint16: '16-bit whole number, unsigned',
  int16: '16-bit whole number, signed',
  uint32: '32-bit whole number, unsigned',
  int32: '32-bit whole number, signed',
  uint64: '64-bit whole number, unsigned',
  int64: '64-bit whole number, signed',
  float32: '32-bit float',
  float64: '64-bit float',
};
const OWN: FormHint = { advanced: true, placeholder: "The device's", description: '' };
const first: Record<string, FormHint> = {
  device: {},
  area: { description: '' },
  address: {},
  type: { options: TYPE_NAMES },
};
const last: Record<string, FormHint> = {
  unitId: OWN,
  byteOrder: { ...OWN, options: ORDER_NAMES },
  wordOrder: { ...OWN, options: ORDER_NAMES },
};

export const modbusReadNode = defineNode({
  type: 'modbus.read',
  title: 'Modbus: read',
  family: 'Devices',
  icon: 'gauge',
  description: 'Reads coils, discrete inputs or registers of a Modbus TCP device, in one request.',
  output:
    '`{ value, values, registers }`. `value` is the first of `values`, and `registers` are as the device sent them.',
  nature: 'effect',
  reachesOut: true,
  isSafeToRepeat: () => true,
  config: z.strictObject({
    ...place,
    area: z.enum(MODBUS_AREAS).default('holdingRegisters').describe('What to read.'),
    count: numberTemplate(1, MAX_MODBUS_BITS)
      .default(1)
      .describe('How many values, or for text, how many registers.'),
  }),
  example: { device: 'Energy meter', area: 'inputRegisters', address: 12, type: 'float32' },
  exampleOutput({ area, type }): JsonObject {
    if (area === 'coils' || area === 'discreteInputs') return { value: false, values: [false] };
    const value = type === 'text' ? '' : 0;
    return { value, values: [value], registers: [0] };
  },
  summary: (config) => `Read ${placeInBrief(config)}`,
  form: { fields: { ...first, count: {}, ...last } },
});

export const modbusWriteNode = defineNode({
  type: 'modbus.write',
  title: 'Modbus: write',
  family: 'Devices',
  icon: 'pencil-ruler',
  description:
    'Writes coils or holding registers of a Modbus TCP device, in one request. A value that does not fit its type is refused.',
  output: '`{ address, written }`, with the number of coils or registers.',
  nature: 'effect',
  reachesOut: true,
  // A write may be a command, which the machine has carried out and reset since.
  isSafeToRepeat: () => false,
  config: z.strictObject({
    ...place,
    area: z.enum(WRITABLE_AREAS).default('holdingRegisters').describe('What to write.'),
    value: valueTemplate().describe('One value, or a list for the addresses that follow.'),
    count: numberTemplate(1, MAX_MODBUS_BITS)
      .optional()
      .describe('For text: it is padded with zero bytes to so many registers.'),
  }),
  example: { device: 'Conveyor', area: 'coils', address: 3, value: true },
  exampleOutput: () => ({ address: 0, written: 1 }),
  summary: (config) => `Write ${placeInBrief(config)}`,
  form: {
    fields: {
      ...first,
      value: {},
      count: { label: 'Registers', shownWhen: { field: 'type', is: ['text'] } },
      ...last,
    },
  },
});
