import { findForm, type HostedForm, revisionOf } from '@/domain/automation/triggers/forms';
import {
  findLastEvent,
  healthOf,
  nextTimesOf,
  readTriggerStates,
  TRIGGER_STATUSES,
  type TriggerHealth,
  type TriggerStatus,
} from '@/domain/automation/triggers/health';
import { findTroubledProcesses } from '@/domain/automation/triggers/troubles';
import type { Json } from '@/lib/json';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { orNull, timeOrNull } from '../kit/fields';
import { needs } from '../kit/permissions';
import { enumValues, ProcessType } from '../kit/refs';

const triggerStates = batchBy('processId', readTriggerStates);

const TriggerStatusType = builder.enumType('TriggerStatus', {
  description:
    'A trigger is `OVERDUE` while no worker polls it or its due time is long past, and `FAILING` while it cannot start its process.',
  values: enumValues<TriggerStatus>(TRIGGER_STATUSES),
});

const TriggerErrorType = builder.objectRef<{ message: string; at: string }>('TriggerError').implement({
  description: 'Why a trigger could not start its process.',
  fields: (t) => ({
    message: t.exposeString('message', { description: 'The reason.' }),
    at: t.field({ type: 'DateTime', description: 'When it last tried.', resolve: ({ at }) => new Date(at) }),
  }),
});

const TriggerType = builder.objectRef<TriggerHealth>('Trigger').implement({
  description: 'What starts a published process, and whether it is working.',
  fields: (t) => ({
    type: t.exposeString('type', { description: 'Its node type, such as `trigger.schedule`.' }),
    summary: t.exposeString('summary', { description: 'Its settings in one line.' }),
    status: t.expose('status', { type: TriggerStatusType, description: 'Where it stands.' }),
    lastPollAt: t.expose(
      'lastPollAt',
      timeOrNull('When a worker last polled it. Null for a trigger that needs no polling.'),
    ),
    lastEventAt: t.field({
      ...timeOrNull('When it last started a run.'),
      resolve: (trigger, _args, { platform }) => findLastEvent(platform, trigger),
    }),
    lastError: t.expose('lastError', {
      type: TriggerErrorType,
      nullable: true,
      description: "Why a worker's latest try to fire it failed, if it did.",
    }),
    nextTimes: t.field({
      type: ['DateTime'],
      description: "A schedule's next five times. Empty while its process is paused, and for other triggers.",
      resolve: nextTimesOf,
    }),
    formUrl: t.string({
      nullable: true,
      description: "A form's public address.",
      resolve: ({ type, processId }, _args, { origin }) =>
        type === 'trigger.form' ? `${origin}/forms/${processId}` : null,
    }),
  }),
});

builder.objectField(ProcessType, 'trigger', (t) =>
  t.field({
    type: TriggerType,
    nullable: true,
    description: 'The trigger of its published version.',
    async resolve(process, _args, { platform, load }) {
      const state = process.publishedVersionId ? await load(triggerStates, process.id) : null;
      return state && healthOf(platform, process, state);
    },
  }),
);

builder.queryField('processesWithDeadTriggers', (t) =>
  t.field({
    ...needs('process:read'),
    type: [ProcessType],
    description: 'The processes whose trigger is `FAILING` or `OVERDUE`, by name.',
    args: { processId: t.arg.id({ description: 'Only this process.' }) },
    resolve: (_root, { processId }, { platform, actor }) => findTroubledProcesses(platform, actor, processId),
  }),
);

const FormType = builder.objectRef<HostedForm>('Form').implement({
  description: 'A hosted form, as its visitors see it.',
  fields: (t) => ({
    title: t.exposeString('title', { description: 'Its heading.' }),
    description: t.exposeString('description', orNull('The text above its fields.')),
    fields: t.field({
      type: 'JSON',
      description: 'Its fields, as in the process file.',
      resolve: ({ fields }) => fields as Json,
    }),
    revision: t.string({
      description:
        'Changes when its fields do. Send it as `?revision=`, and a submission to other fields is refused.',
      resolve: revisionOf,
    }),
  }),
});

builder.queryField('form', (t) =>
  t.field({
    ...needs('public'),
    type: FormType,
    nullable: true,
    description: 'The form of the process with this id, if its published trigger is one.',
    args: { processId: t.arg.id({ required: true }) },
    resolve: (_root, { processId }, { platform }) => findForm(platform, processId),
  }),
);
