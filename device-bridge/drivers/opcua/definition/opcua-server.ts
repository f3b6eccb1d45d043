import { z } from 'zod';
import { jsonSchemaOf } from '@/device-bridge/core/definition/json-schema';
import { settingsSchemaOf } from '@/device-bridge/core/definition/settings';
import type { BuiltInDefinition } from '@/model/devices/definition';
import { watchers } from '@/model/devices/watches';
import { anyJson } from '@/model/fields';
import { opcuaSettings } from './settings';

export const MAX_OPCUA_NODES = 500;

export type OpcuaWatch = {
  nodeIds: string[];
  samplingIntervalMs: number;
  publishingIntervalMs: number;
  queueSize: number;
  discardOldest: boolean;
  deadband: number;
  includeInitial: boolean;
};

const nodeId = z.string().meta({ title: 'Node id' });
const value = anyJson().meta({ title: 'Value' });

const reading = z.object({
  value,
  nodeId,
  namespaceIndex: z.number().nullable(),
  identifier: z.string(),
  dataType: z.string(),
  sourceTimestamp: z.string().nullable(),
  serverTimestamp: z.string().nullable(),
  statusCode: z.string(),
});
export type OpcuaReading = z.infer<typeof reading>;

export const EXAMPLE_READING: OpcuaReading = {
  value: 23.5,
  nodeId: 'ns=2;i=123',
  namespaceIndex: 2,
  identifier: 'i=123',
  dataType: 'Double',
  sourceTimestamp: '2026-01-15T08:00:00.000Z',
  serverTimestamp: '2026-01-15T08:00:00.001Z',
  statusCode: 'Good',
};

const child = z.object({
  nodeId,
  name: z.string(),
  /** Null unless it is a variable. */
  dataType: z.string().nullable(),
  hasChildren: z.boolean(),
});
export type OpcuaChild = z.infer<typeof child>;

export const opcuaRead = z.strictObject({
  nodeIds: z.array(z.string()).min(1).max(MAX_OPCUA_NODES).meta({ title: 'Node ids' }),
});

export const opcuaWrite = z.strictObject({
  values: z
    .array(z.strictObject({ nodeId, value }))
    .min(1)
    .max(MAX_OPCUA_NODES)
    .meta({ title: 'Values', description: 'Such as [{ "nodeId": "ns=2;s=Speed", "value": 12 }].' }),
});

export const opcuaBrowse = z.strictObject({
  nodeId: nodeId.meta({ description: 'The Objects folder is i=85.' }).default('i=85'),
  search: z.string().meta({ title: 'Name holds' }).default(''),
});

export const opcuaServer: BuiltInDefinition = {
  name: 'opcua-server',
  displayName: 'OPC UA server',
  description: 'A PLC, SCADA system or gateway whose variables are monitored, read and written by OPC UA.',
  driver: 'opcua',
  defaultPort: 4840,
  events: [
    {
      name: 'datachange',
      displayName: 'Value changed',
      description: 'A node that a published OPC UA trigger monitors has a new value or status.',
      payloadSchema: jsonSchemaOf(reading.extend({ processIds: watchers() }), {
        ...EXAMPLE_READING,
        processIds: [],
      }),
    },
  ],
  actions: [
    {
      name: 'read',
      displayName: 'Read',
      description: 'Reads the values of nodes, each with its status.',
      requestSchema: jsonSchemaOf(opcuaRead),
      responseSchema: jsonSchemaOf(z.object({ results: z.array(reading) })),
    },
    {
      name: 'write',
      displayName: 'Write',
      description: "Writes values, each in its node's own data type.",
      requestSchema: jsonSchemaOf(opcuaWrite),
      responseSchema: jsonSchemaOf(
        z.object({ results: z.array(z.object({ nodeId, value, dataType: z.string() })) }),
      ),
    },
    {
      name: 'browse',
      displayName: 'Browse',
      description: 'Lists the folders, objects and variables below a node.',
      requestSchema: jsonSchemaOf(opcuaBrowse),
      responseSchema: jsonSchemaOf(z.object({ children: z.array(child), hasMore: z.boolean() })),
    },
  ],
  settingsSchema: settingsSchemaOf(opcuaSettings),
};
