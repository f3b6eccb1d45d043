import { clearDeadLetters, type DeadLetter, listDeadLetters } from '@/domain/floor/devices/dead-letters';
import {
  type Activity,
  type EventCount,
  type RecentEvent,
  readActivity,
  watchDevice,
} from '@/domain/floor/devices/watch';
import { jsonOrNull } from '@/graphql/kit/fields';
import { builder } from '../kit/builder';
import { linkedOrNull, orNull, time } from '../kit/fields';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';
import { DeviceType, devicesById } from './device';

const EventType = builder.objectRef<RecentEvent>('DeviceEvent').implement({
  description: 'An event that a device has sent.',
  fields: (t) => ({
    id: t.id({ description: 'Its id in the sample.', resolve: ({ id }) => String(id) }),
    event: t.exposeString('event', { description: 'Its name, such as `tagread`.' }),
    payload: t.expose('payload', jsonOrNull('Null if it is over 16 kB.')),
    at: t.expose('at', time('When it happened.')),
  }),
});

const CountType = builder.objectRef<EventCount>('DeviceEventCount').implement({
  description: 'How many events of one kind a device has sent.',
  fields: (t) => ({
    event: t.exposeString('event', { description: "The event's name." }),
    count: t.exposeFloat('count', { description: 'A whole number, which may outgrow an `Int`.' }),
  }),
});

const ActivityType = builder.objectRef<Activity>('DeviceActivity').implement({
  description: "A sample of a device's events, for people to watch. To get every event, use a trigger.",
  fields: (t) => ({
    events: t.expose('events', {
      type: [EventType],
      description: 'The oldest first. Of each kind, up to 40 a second are sampled and the last 50 are kept.',
    }),
    counts: t.expose('counts', { type: [CountType], description: 'Of all its events, sampled or not.' }),
  }),
});

const DeadLetterType = builder.objectRef<DeadLetter>('DeadLetter').implement({
  description: "A device's message that could not be taken in, or that a trigger failed on.",
  fields: (t) => ({
    id: t.id({ description: 'Its id.', resolve: ({ id }) => String(id) }),
    device: t.field({
      ...linkedOrNull(DeviceType, devicesById, 'deviceId'),
      description: 'Null if the message names no device of the organization.',
    }),
    event: t.exposeString('event', orNull('The event that it claims to be.')),
    reason: t.exposeString('reason', { description: 'What is wrong with it.' }),
    body: t.exposeString('body', { description: 'Its first 8,000 characters.' }),
    at: t.expose('at', time('When it was set aside.')),
  }),
});

builder.objectField(DeviceType, 'activity', (t) =>
  t.field({
    type: ActivityType,
    description: 'Its latest events.',
    resolve: ({ id: deviceId, organizationId }, _args, { platform }) =>
      readActivity(platform, { organizationId, deviceId }),
  }),
);

builder.queryField('deadLetters', (t) =>
  t.field({
    ...needs('device:read'),
    type: connectionOf(DeadLetterType),
    description: 'The last 100 dead letters of each device, the newest first.',
    args: { deviceId: t.arg.id({ description: 'Only those of this device.' }), ...pageArguments() },
    resolve: (_root, request, { platform, actor }) => listDeadLetters(platform, actor, request),
  }),
);

builder.mutationField('clearDeadLetters', (t) =>
  t.int({
    ...needs('device:write'),
    description: 'Deletes all dead letters, and gives how many there were.',
    resolve: (_root, _args, { platform, actor }) => clearDeadLetters(platform, actor),
  }),
);

builder.subscriptionField('deviceActivity', (t) =>
  t.field({
    ...needs('device:read'),
    type: ActivityType,
    description: "A device's latest events, and then the new ones, up to twice a second.",
    args: { deviceId: t.arg.id({ required: true }) },
    subscribe: (_root, { deviceId }, { platform, actor, signal }) =>
      watchDevice(platform, actor, deviceId, signal),
    resolve: (activity) => activity,
  }),
);
