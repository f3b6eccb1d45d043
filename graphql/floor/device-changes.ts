import { invokeAction } from '@/domain/floor/devices/actions';
import {
  addSimulatedReader,
  createDevice,
  deleteDevice,
  issueDeviceCredentials,
  revokeDeviceCredentials,
  updateDevice,
} from '@/domain/floor/devices/changes';
import { changeSettings } from '@/domain/floor/devices/settings';
import { jsonOrNull } from '@/graphql/kit/fields';
import type { ActionReply, SettingsOutcome } from '@/model/device-services';
import { builder } from '../kit/builder';
import { orNull } from '../kit/fields';
import { byId, byIdWithInput, withInput } from '../kit/operations';
import { needs } from '../kit/permissions';
import { DeviceType } from './device';

const ADDRESS = 'The `host` or `host:port` to dial, for a built-in definition.';

const CreateInput = builder.inputType('CreateDeviceInput', {
  description: 'A device to adopt.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'What process files will call it.' }),
    definition: t.string({ required: true, description: "Its definition's name, such as `llrp-reader`." }),
    address: t.string({ description: ADDRESS }),
    siteId: t.id({ description: 'The site whose bridge dials it. Without one, the built-in bridge does.' }),
    simulated: t.boolean({ description: 'In place of an address: it is simulated inside its bridge.' }),
    settings: t.field({
      type: 'JSON',
      description: 'Those of its settings that are not to be the defaults.',
    }),
  }),
});

const UpdateInput = builder.inputType('UpdateDeviceInput', {
  description: 'Changes to a device. What is left out stays as it is.',
  fields: (t) => ({
    name: t.string({ description: 'Refused while a published process uses the present name.' }),
    address: t.string({ description: ADDRESS }),
    siteId: t.id({ description: 'Null moves it to the built-in bridge.' }),
  }),
});

const ReplyType = builder.objectRef<ActionReply>('DeviceActionReply').implement({
  description: "A device's answer to an action.",
  fields: (t) => ({
    success: t.exposeBoolean('success', {
      description: 'False if it refused, is offline or did not answer in 30 s.',
    }),
    result: t.expose('result', jsonOrNull('What it gave back.')),
    error: t.exposeString('error', orNull('Why it failed.')),
  }),
});

const OutcomeType = builder.objectRef<SettingsOutcome>('DeviceSettingsOutcome').implement({
  description: 'What became of a change of settings.',
  fields: (t) => ({
    success: t.exposeBoolean('success', {
      description: 'False if the device refused them, or did not answer.',
    }),
    applied: t.exposeBoolean('applied', {
      description: 'Whether the device has confirmed that they are in force.',
    }),
    message: t.exposeString('message', { description: 'The same in words, with the reason of a refusal.' }),
  }),
});

builder.mutationFields((t) => ({
  createDevice: t.field({
    ...needs('device:write'),
    ...withInput(DeviceType, CreateInput, createDevice),
    description:
      'Adopts a device with its default settings. One that speaks AMQP itself is issued `credentials`.',
  }),
  addSimulatedReader: t.field({
    ...needs('device:write'),
    type: DeviceType,
    description: 'Adopts a simulated RFID reader under a free name.',
    resolve: (_root, _args, { platform, actor }) => addSimulatedReader(platform, actor),
  }),
  updateDevice: t.field({
    ...needs('device:write'),
    ...byIdWithInput(DeviceType, UpdateInput, updateDevice),
    description: 'Renames or moves a device.',
  }),
  deleteDevice: t.field({
    ...needs('device:write'),
    ...byId(DeviceType, deleteDevice),
    description: 'Deletes a device, and revokes its credentials.',
  }),
  updateDeviceSettings: t.field({
    ...needs('device:write'),
    type: OutcomeType,
    description: "Changes some of a device's settings, and sends them to it.",
    args: {
      deviceId: t.arg.id({ required: true }),
      settings: t.arg({
        type: 'JSON',
        required: true,
        description: 'By key. Null puts one back to its default.',
      }),
    },
    resolve: (_root, { deviceId, settings = null }, { platform, actor }) =>
      changeSettings(platform, { deviceId, settings, organizationId: actor.organizationId, actor }),
  }),
  invokeDeviceAction: t.field({
    ...needs('device:write'),
    type: ReplyType,
    description: 'Asks a device to do something, and waits for its answer.',
    args: {
      deviceId: t.arg.id({ required: true }),
      action: t.arg.string({ required: true }),
      parameters: t.arg({ type: 'JSON', description: "They must fit the action's request schema." }),
    },
    resolve: (_root, request, { platform, actor }) => invokeAction(platform, actor, request),
  }),
  issueDeviceCredentials: t.field({
    ...needs('device:write'),
    ...byId(DeviceType, issueDeviceCredentials),
    description: 'Gives a device that speaks AMQP new `credentials`, and revokes the earlier ones.',
  }),
  revokeDeviceCredentials: t.field({
    ...needs('device:write'),
    ...byId(DeviceType, revokeDeviceCredentials),
    description: "Revokes a device's credentials, and disconnects it.",
  }),
}));
