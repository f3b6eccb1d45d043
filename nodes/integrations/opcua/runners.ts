import { nodeFault } from '@/device-bridge/drivers/opcua/definition/node-ids';
import { type OpcuaReading, opcuaServer } from '@/device-bridge/drivers/opcua/definition/opcua-server';
import { StepError } from '@/model/errors';
import type { NodeRunner } from '@/model/node-runner';
import { askDevice, deviceRequest } from '@/nodes/core/devices/ask-device';
import { inField } from '@/nodes/kit/in-field';
import { defineSender } from '@/nodes/kit/sender';
import { opcuaReadNode } from './read';
import { opcuaWriteNode } from './write';

const readRunner = defineSender(opcuaReadNode, {
  request(step) {
    const { config, evaluate } = step;
    const nodeIds = config.nodeIds.map((each, index) => inField('nodeIds', () => evaluate.text(each), index));
    return deviceRequest(step, 'read', { nodeIds });
  },
  async send(request, step) {
    const results = (await askDevice(step, opcuaServer, request)).results as OpcuaReading[];
    const bad = step.config.failOnBadStatus && results.find(({ statusCode }) => statusCode.startsWith('Bad'));
    if (bad) throw new StepError('DEVICE_FAILED', nodeFault(bad.nodeId, bad.statusCode), { retryable: true });
    return { output: { value: results[0]?.value ?? null, results } };
  },
});

const writeRunner = defineSender(opcuaWriteNode, {
  request(step) {
    const { config, evaluate } = step;
    const values = config.values.map(({ nodeId, value }, index) =>
      inField('values', () => ({ nodeId: evaluate.text(nodeId), value: evaluate.value(value) }), index),
    );
    return deviceRequest(step, 'write', { values });
  },
  send: async (request, step) => ({ output: await askDevice(step, opcuaServer, request) }),
});

export const opcuaRunners: NodeRunner[] = [readRunner, writeRunner];
