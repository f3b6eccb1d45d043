import { readIssueTimes, type WithCredentials } from '@/domain/floor/devices/credentials';
import { findDevices, listDevices } from '@/domain/floor/devices/queries';
import type { Device } from '@/domain/floor/devices/sealing';
import { readStatusChanges, type StatusChange } from '@/domain/floor/devices/status';
import { readUsers } from '@/domain/floor/devices/usage';
import { jsonOrNull } from '@/graphql/kit/fields';
import { type DeviceDefinition, readsTags } from '@/model/devices/definition';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { linked, linkedOrNull, orNull, time, timeOrNull } from '../kit/fields';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';
import { ProcessType } from '../kit/refs';
import { CredentialsType } from './broker-credentials';
import { DefinitionType, definitionsByName } from './device-definitions';
import { SiteType, sitesById } from './sites';

export const devicesById = batchBy('id', findDevices);

const StatusChangeType = builder.objectRef<StatusChange>('DeviceStatusChange').implement({
  description: 'Something that happened to the connection with a device.',
  fields: (t) => ({
    online: t.exposeBoolean('online', { description: 'Whether it was online from then on.' }),
    message: t.exposeString('message', orNull('What happened.')),
    at: t.expose('at', time('When.')),
  }),
});

export const DeviceType = builder.objectRef<WithCredentials<Device>>('Device').implement({
  description: 'A reader, sensor or controller that sends events and takes actions.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'What process files call it.' }),
    definition: t.field({
      ...linked(DefinitionType, definitionsByName, 'definition'),
      description: 'Its kind.',
    }),
    readsTags: t.boolean({
      description: 'It has the event `tagread` or `tagreads`, so tasks and jobs can use it.',
      resolve: async ({ definition }, _args, { load }) =>
        readsTags((await load(definitionsByName, definition)) as DeviceDefinition),
    }),
    address: t.exposeString(
      'address',
      orNull('The `host:port` that a bridge dials. Null if it is simulated, or speaks AMQP itself.'),
    ),
    site: t.field({
      ...linkedOrNull(SiteType, sitesById, 'siteId'),
      description: 'Whose bridge drives it. Null for the built-in bridge.',
    }),
    simulated: t.exposeBoolean('simulated', { description: 'It exists only inside its bridge.' }),
    online: t.exposeBoolean('online', { description: 'Whether it is connected.' }),
    statusMessage: t.exposeString(
      'statusMessage',
      orNull('Why it is offline, or what is amiss though it is online.'),
    ),
    statusChanges: t.field({
      type: [StatusChangeType],
      description: 'The last 20 changes of its status, the newest first.',
      resolve: ({ id: deviceId, organizationId }, _args, { platform }) =>
        readStatusChanges(platform, { organizationId, deviceId }),
    }),
    facts: t.expose('facts', jsonOrNull('What it says of itself: make, model, firmware, capabilities.')),
    lastSeenAt: t.expose('lastSeenAt', timeOrNull('When it last sent an event, connected or was lost.')),
    settings: t.expose('settings', { type: 'JSON', description: 'Its settings, without the passwords.' }),
    passwordKeys: t.exposeStringList('passwordKeys', {
      description: 'The keys of the passwords that are set.',
    }),
    credentials: t.expose('credentials', {
      type: CredentialsType,
      nullable: true,
      description:
        'Only in the answer of the mutation that issues them. Null there too if it needs none, or there is no broker.',
    }),
    credentialsIssuedAt: t.field({
      ...timeOrNull('Null while it has no credentials.'),
      resolve: ({ id }, _args, { load }) => load(readIssueTimes, id),
    }),
    usedBy: t.field({
      type: [ProcessType],
      description: 'The processes whose published version names it. Empty without `process:read`.',
      resolve: (device, _args, { platform, actor }) => readUsers(platform, actor, device),
    }),
    createdAt: t.expose('createdAt', time('When it was adopted.')),
  }),
});

builder.queryFields((t) => ({
  device: t.field({
    ...needs('device:read'),
    type: DeviceType,
    nullable: true,
    description: 'The device with this id.',
    args: { id: t.arg.id({ required: true }) },
    resolve: (_root, { id }, { load }) => load(devicesById, id.toLowerCase()),
  }),
  devices: t.field({
    ...needs('device:read'),
    type: connectionOf(DeviceType),
    description: "The organization's devices, by name.",
    args: {
      online: t.arg.boolean({ description: 'Only those that are connected, or only the others.' }),
      ...pageArguments(),
    },
    resolve: (_root, request, { platform, actor }) => listDevices(platform, actor, request),
  }),
  deviceObstacle: t.string({
    ...needs('device:read'),
    nullable: true,
    description: 'What keeps some or all devices from working just now, such as that there is no broker.',
    resolve: (_root, _args, { platform }) => platform.deviceTransport.unavailableReason(),
  }),
}));
