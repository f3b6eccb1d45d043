import { z } from 'zod';
import { NODE_ID_FORM, parseNodeId } from '@/device-bridge/drivers/opcua/definition/node-ids';
import { MAX_OPCUA_NODES, opcuaServer } from '@/device-bridge/drivers/opcua/definition/opcua-server';
import { flag, wholeNumber } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { onlyIf, watchedDeviceOf } from '@/nodes/core/devices/of-definition';
import { sampleInput } from '@/nodes/kit/trigger-sample';
import { NODE_PICKER, nodesInBrief } from './fields';

const HOUR_MS = 3_600_000;

export const opcuaTrigger = defineNode({
  type: 'trigger.opcua',
  title: 'OPC UA value change',
  family: 'Triggers',
  icon: 'activity',
  description:
    'Monitors nodes of an OPC UA server, and starts a run for each change of a value or its status.',
  output:
    '`{ type, connectionId, functionId, payload, deviceId, deviceName }`, where `payload` is `{ value, nodeId, namespaceIndex, ' +
    'identifier, dataType, sourceTimestamp, serverTimestamp, statusCode }`. `type` is `opcua_trigger`, `connectionId` the ' +
    "device's id, and `functionId` the monitor's, which is that of the process.",
  nature: 'trigger',
  config: z.strictObject({
    device: watchedDeviceOf(opcuaServer),
    nodeIds: z
      .array(z.string().refine(parseNodeId, `must be ${NODE_ID_FORM}`))
      .min(1)
      .max(MAX_OPCUA_NODES)
      .describe('The variables to monitor.'),
    when: onlyIf(),
    samplingIntervalMs: wholeNumber(0, HOUR_MS)
      .default(250)
      .describe('How often the server looks. 0 is as often as it can.'),
    publishingIntervalMs: wholeNumber(10, HOUR_MS)
      .default(500)
      .describe('How often the server sends what it has seen.'),
    queueSize: wholeNumber(1, 10_000)
      .default(10)
      .describe("How many of a node's changes the server keeps until it sends them."),
    discardOldest: flag(true, 'A full queue drops its oldest change, and not its newest.'),
    deadband: z.number().min(0).default(0).describe('A number must change by more than this.'),
    includeInitial: flag(false, 'The present values start runs too, when monitoring begins.'),
    sample: sampleInput(),
  }),
  example: { device: 'Line 1 PLC', nodeIds: ['ns=2;s=Oven.Temperature'], when: 'payload.value > 220' },
  summary: ({ device, nodeIds }) => `On ${nodesInBrief(nodeIds)} at ${device}`,
  form: {
    fields: {
      device: {},
      nodeIds: { ...NODE_PICKER, label: 'Nodes' },
      when: {},
      samplingIntervalMs: { label: 'Sampling interval', unit: 'milliseconds', advanced: true },
      publishingIntervalMs: { label: 'Publishing interval', unit: 'milliseconds', advanced: true },
      queueSize: { advanced: true },
      discardOldest: { advanced: true },
      deadband: { advanced: true },
      includeInitial: { label: 'Include the first values', advanced: true },
    },
  },
});
