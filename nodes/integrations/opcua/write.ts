import { z } from 'zod';
import { MAX_OPCUA_NODES, opcuaServer } from '@/device-bridge/drivers/opcua/definition/opcua-server';
import { valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { deviceOf } from '@/nodes/core/devices/of-definition';
import { NODE_PICKER, nodeIdTemplate, nodesInBrief } from './fields';

export const opcuaWriteNode = defineNode({
  type: 'opcua.write',
  title: 'OPC UA: write',
  family: 'Devices',
  icon: 'pencil-ruler',
  description:
    "Writes values to nodes of an OPC UA server, each in its node's own data type. If a node is unknown or a value does not fit, none is written.",
  output: '`{ results }`, each `{ nodeId, value, dataType }`.',
  nature: 'effect',
  reachesOut: true,
  // A write may be a command, which the machine has carried out and reset since.
  isSafeToRepeat: () => false,
  config: z.strictObject({
    device: deviceOf(opcuaServer),
    values: z
      .array(z.strictObject({ nodeId: nodeIdTemplate(), value: valueTemplate() }))
      .min(1)
      .max(MAX_OPCUA_NODES)
      .describe('Each a node and its new value.'),
  }),
  example: { device: 'Line 1 PLC', values: [{ nodeId: 'ns=2;s=Oven.Setpoint', value: '{{ degrees }}' }] },
  exampleOutput: ({ values }) => ({
    results: values.map(({ nodeId }) => ({ nodeId, value: 0, dataType: 'Double' })),
  }),
  summary: ({ values }) => `Write ${nodesInBrief(values.map(({ nodeId }) => nodeId))}`,
  form: {
    fields: {
      device: {},
      values: {
        item: 'value',
        description: '',
        fields: { nodeId: { ...NODE_PICKER, label: 'Node' }, value: {} },
      },
    },
  },
});
