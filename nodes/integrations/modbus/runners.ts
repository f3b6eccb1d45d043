import {
  LAST_MODBUS_ADDRESS,
  MAX_MODBUS_BITS,
  modbusDevice,
} from '@/device-bridge/drivers/modbus/definition';
import type { JsonObject } from '@/lib/json';
import type { Evaluator } from '@/model/evaluator';
import type { ConfigOf } from '@/model/node-definition';
import type { NodeRunner } from '@/model/node-runner';
import { askDevice, deviceRequest } from '@/nodes/core/devices/ask-device';
import { fillWholeNumber } from '@/nodes/kit/config-values';
import { inField } from '@/nodes/kit/in-field';
import { defineSender } from '@/nodes/kit/sender';
import { modbusReadNode, modbusWriteNode } from './definitions';

function placeOf(
  config: ConfigOf<typeof modbusReadNode | typeof modbusWriteNode>,
  evaluate: Evaluator,
): Partial<JsonObject> {
  const { area, type, byteOrder, wordOrder } = config;
  function fill(field: 'address' | 'count' | 'unitId', min: number, max: number): number | undefined {
    const template = config[field];
    return template === undefined ? undefined : fillWholeNumber(field, template, [min, max], evaluate);
  }
  return {
    ...{ area, type, byteOrder, wordOrder },
    address: fill('address', 0, LAST_MODBUS_ADDRESS),
    count: fill('count', 1, MAX_MODBUS_BITS),
    unitId: fill('unitId', 0, 255),
  };
}

const readRunner = defineSender(modbusReadNode, {
  request: (step) => deviceRequest(step, 'read', placeOf(step.config, step.evaluate)),
  send: async (request, step) => ({ output: await askDevice(step, modbusDevice, request) }),
});

const writeRunner = defineSender(modbusWriteNode, {
  request(step) {
    const { config, evaluate } = step;
    const value = inField('value', () => evaluate.value(config.value));
    return deviceRequest(step, 'write', { ...placeOf(config, evaluate), value });
  },
  send: async (request, step) => ({ output: await askDevice(step, modbusDevice, request) }),
});

export const modbusRunners: NodeRunner[] = [readRunner, writeRunner];
