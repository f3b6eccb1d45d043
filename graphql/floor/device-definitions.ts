import {
  createDefinition,
  deleteDefinition,
  updateDefinition,
} from '@/domain/floor/devices/definition-changes';
import { listDefinitions, pageOfDefinitions } from '@/domain/floor/devices/definition-queries';
import { countDevicesBy } from '@/domain/floor/devices/queries';
import type { Json } from '@/lib/json';
import type { ActionDefinition, DeviceDefinition, EventDefinition } from '@/model/devices/definition';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { orNull } from '../kit/fields';
import { paged } from '../kit/operations';
import { needs } from '../kit/permissions';

export const definitionsByName = batchBy('name', listDefinitions);

const deviceCounts = batchBy('key', countDevicesBy('definition'));

const EventType = builder.objectRef<EventDefinition>('DeviceEventDefinition').implement({
  description: 'Something that a device tells.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'What triggers and routing keys call it.' }),
    displayName: t.exposeString('displayName', { description: 'What people call it.' }),
    description: t.exposeString('description', { description: 'What it means.' }),
    payloadSchema: t.expose('payloadSchema', {
      type: 'JSON',
      description: 'The JSON Schema of its payload.',
    }),
  }),
});

const ActionType = builder.objectRef<ActionDefinition>('DeviceActionDefinition').implement({
  description: 'Something that a device can be asked to do.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'What nodes and routing keys call it.' }),
    displayName: t.exposeString('displayName', { description: 'What people call it.' }),
    description: t.exposeString('description', { description: 'What it does.' }),
    requestSchema: t.expose('requestSchema', {
      type: 'JSON',
      description: 'The JSON Schema of its parameters.',
    }),
    responseSchema: t.expose('responseSchema', {
      type: 'JSON',
      description: 'The JSON Schema of its result.',
    }),
  }),
});

export const DefinitionType = builder.objectRef<DeviceDefinition>('DeviceDefinition').implement({
  description: 'A kind of device: what it tells, what it can be asked to do, and how it is set up.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'Its name, such as `llrp-reader`, which never changes.' }),
    displayName: t.exposeString('displayName', { description: 'What people call it.' }),
    description: t.exposeString('description', { description: 'What it is.' }),
    builtIn: t.boolean({
      description: 'A bridge drives the devices of a built-in definition. The others speak AMQP themselves.',
      resolve: ({ driver }) => driver !== undefined,
    }),
    defaultPort: t.exposeInt('defaultPort', orNull('For an address that names no port.')),
    events: t.expose('events', { type: [EventType], description: 'Its events.' }),
    actions: t.expose('actions', { type: [ActionType], description: 'Its actions.' }),
    settingsSchema: t.field({
      type: 'JSON',
      description: 'Its settings, as `{ tabs: [{ label, elements }] }`.',
      resolve: ({ settingsSchema }) => settingsSchema as Json,
    }),
    deviceCount: t.int({
      description: 'How many devices have it.',
      resolve: async ({ name }, _args, { load }) => (await load(deviceCounts, name))?.count ?? 0,
    }),
  }),
});

const DEFINITION = '`{ name, displayName, description, events, actions, settingsSchema }`.';

builder.queryFields((t) => ({
  deviceDefinition: t.field({
    ...needs('device:read'),
    type: DefinitionType,
    nullable: true,
    description: 'The device definition with this name.',
    args: { name: t.arg.string({ required: true }) },
    resolve: (_root, { name }, { load }) => load(definitionsByName, name),
  }),
  deviceDefinitions: t.field({
    ...needs('device:read'),
    ...paged(DefinitionType, pageOfDefinitions),
    description: "The built-in device definitions, and then the organization's own by name.",
  }),
}));

builder.mutationFields((t) => ({
  createDeviceDefinition: t.field({
    ...needs('device:write'),
    type: DefinitionType,
    description: 'Adds a kind of device that speaks AMQP itself.',
    args: { definition: t.arg({ type: 'JSON', required: true, description: DEFINITION }) },
    resolve: (_root, { definition = null }, { platform, actor }) =>
      createDefinition(platform, actor, definition),
  }),
  updateDeviceDefinition: t.field({
    ...needs('device:write'),
    type: DefinitionType,
    description:
      'Replaces a definition. It is refused if a value that was chosen for one of its devices would no longer fit.',
    args: {
      name: t.arg.string({ required: true }),
      definition: t.arg({ type: 'JSON', required: true, description: DEFINITION }),
    },
    resolve: (_root, { name, definition = null }, { platform, actor }) =>
      updateDefinition(platform, actor, name, definition),
  }),
  deleteDeviceDefinition: t.field({
    ...needs('device:write'),
    type: DefinitionType,
    description: 'Deletes a definition that no device has.',
    args: { name: t.arg.string({ required: true }) },
    resolve: (_root, { name }, { platform, actor }) => deleteDefinition(platform, actor, name),
  }),
}));
