import { z } from 'zod';
import {
  EXAMPLE_READING,
  MAX_OPCUA_NODES,
  opcuaServer,
} from '@/device-bridge/drivers/opcua/definition/opcua-server';
import { flag } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { deviceOf } from '@/nodes/core/devices/of-definition';
import { NODE_PICKER, nodeIdTemplate, nodesInBrief } from './fields';

export const opcuaReadNode = defineNode({
  type: 'opcua.read',
  title: 'OPC UA: read',
  family: 'Devices',
  icon: 'gauge',
  description: 'Reads the present values of nodes of an OPC UA server.',
  output:
    "`{ value, results }`. `value` is the first node's, and each result is like the `payload` of `trigger.opcua`.",
  nature: 'effect',
  reachesOut: true,
  isSafeToRepeat: () => true,
  config: z.strictObject({
    device: deviceOf(opcuaServer),
    nodeIds: z.array(nodeIdTemplate()).min(1).max(MAX_OPCUA_NODES).describe('The variables to read.'),
    failOnBadStatus: flag(true, 'The step fails if a node is unknown, or its status is bad.'),
  }),
  example: { device: 'Line 1 PLC', nodeIds: ['ns=2;s=Oven.Temperature'] },
  exampleOutput: ({ nodeIds }) => ({
    value: EXAMPLE_READING.value,
    results: nodeIds.map((nodeId) => ({ ...EXAMPLE_READING, nodeId })),
  }),
  summary: ({ nodeIds }) => `Read ${nodesInBrief(nodeIds)}`,
  form: {
    fields: { device: {}, nodeIds: { ...NODE_PICKER, label: 'Nodes' }, failOnBadStatus: { advanced: true } },
  },
});
