import { nodeFault } from '@/device-bridge/drivers/opcua/definition/node-ids';
import { type OpcuaReading, opcuaServer } from '@/device-bridge/drivers/opcua/definition/opcua-server';
import { StepError } from '@/model/errors';
import { defineRunner, type NodeRunner } from '@/model/node-runner';
import { askDevice } from '@/nodes/core/devices/ask-device';
import { inField } from '@/nodes/kit/in-field';
import { opcuaReadNode } from './read';
import { opcuaWriteNode } from './write';

const readRunner = defineRunner(opcuaReadNode, async (step) => {
  const { config, evaluate } = step;
  const nodeIds = config.nodeIds.map((each, index) => inField('nodeIds', () => evaluate.text(each), index));
  const results = (await askDevice(step, opcuaServer, 'read', { nodeIds })).results as OpcuaReading[];
  const bad = config.failOnBadStatus && results.find(({ statusCode }) => statusCode.startsWith('Bad'));
  if (bad) throw new StepError('DEVICE_FAILED', nodeFault(bad.nodeId, bad.statusCode), { retryable: true });
  return { output: { value: results[0]?.value ?? null, results } };
});

const writeRunner = defineRunner(opcuaWriteNode, async (step) => {
  const { config, evaluate } = step;
  const values = config.values.map(({ nodeId, value }, index) =>
    inField('values', () => ({ nodeId: evaluate.text(nodeId), value: evaluate.value(value) }), index),
  );
  return { output: await askDevice(step, opcuaServer, 'write', { values }) };
});

export const opcuaRunners: NodeRunner[] = [readRunner, writeRunner];
