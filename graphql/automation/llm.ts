import { parsePath } from '@/domain/automation/runs/step-rows';
import { describeSchedule } from '@/domain/automation/triggers/describe-schedule';
import {
  type DailyTokenSum,
  MAX_SPAN_DAYS,
  readStepTokens,
  sumTokens,
  type TokenSum,
} from '@/domain/resources/llm/token-use';
import { stepName } from '@/model/step';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { orNull } from '../kit/fields';
import { needs } from '../kit/permissions';
import { StepType } from '../kit/refs';

const stepTokens = batchBy('key', readStepTokens);

const CALLS = 'How many calls were answered.';
const PROMPT_TOKENS = 'The tokens that models read.';
const COMPLETION_TOKENS = 'The tokens that models wrote, their reasoning included.';

// A day's sum can pass the 32 bits of an Int.
const TokenUseType = builder.objectRef<TokenSum>('TokenUse').implement({
  description: 'What some calls to models cost, as their providers counted it.',
  fields: (t) => ({
    calls: t.exposeInt('calls', { description: CALLS }),
    promptTokens: t.exposeFloat('promptTokens', { description: PROMPT_TOKENS }),
    completionTokens: t.exposeFloat('completionTokens', { description: COMPLETION_TOKENS }),
  }),
});

const DailyType = builder.objectRef<DailyTokenSum>('DailyTokenUse').implement({
  description: "One process's use of one model on one day.",
  fields: (t) => ({
    day: t.exposeString('day', { description: 'In UTC, such as `2030-01-31`.' }),
    processId: t.exposeID('processId', orNull('Null for calls from the editor.')),
    provider: t.exposeString('provider', { description: "The connection's type." }),
    model: t.exposeString('model', { description: "The model's name." }),
    calls: t.exposeInt('calls', { description: CALLS }),
    promptTokens: t.exposeFloat('promptTokens', { description: PROMPT_TOKENS }),
    completionTokens: t.exposeFloat('completionTokens', { description: COMPLETION_TOKENS }),
  }),
});

const ScheduleType = builder
  .objectRef<Awaited<ReturnType<typeof describeSchedule>>>('DescribedSchedule')
  .implement({
    description: 'Settings for `trigger.schedule` that publishing would take.',
    fields: (t) => ({
      cron: t.exposeString('cron', orNull('Null for an interval.')),
      intervalSeconds: t.exposeInt('intervalSeconds', orNull('Null for set times.')),
      timezone: t.exposeString('timezone', { description: 'The zone that `cron` is read in.' }),
    }),
  });

builder.objectField(StepType, 'tokenUse', (t) =>
  t.field({
    type: TokenUseType,
    nullable: true,
    description: 'Over all its attempts, failed ones too. Null if no model has answered it.',
    resolve: ({ runId, node, path }, _args, { load }) =>
      load(stepTokens, `${runId} ${stepName({ node, path: parsePath(path) })}`),
  }),
);

builder.queryField('tokenUse', (t) =>
  t.field({
    ...needs('analytics:read'),
    type: [DailyType],
    description: `The organization's use of models, by day, process and model, over at most ${MAX_SPAN_DAYS} days.`,
    args: {
      from: t.arg({ type: 'DateTime', description: 'Without it, 30 days before `to`.' }),
      to: t.arg({ type: 'DateTime', description: 'Without it, now.' }),
      processId: t.arg.id({ description: 'Only this process.' }),
    },
    resolve: (_root, request, { platform, actor }) => sumTokens(platform, actor, request),
  }),
);

builder.mutationField('describeSchedule', (t) =>
  t.field({
    ...needs('process:write'),
    type: ScheduleType,
    description:
      'Has a model turn plain English into a schedule, and checks it. It spends tokens and changes no process.',
    args: {
      text: t.arg.string({ required: true, description: 'Such as "weekdays at half past six".' }),
      connection: t.arg.string({
        required: true,
        description: 'The name of a connection to a provider of models.',
      }),
      model: t.arg.string({ required: true, description: "The model's name." }),
      timezone: t.arg.string({
        required: true,
        defaultValue: 'UTC',
        description: 'Unless the text names another.',
      }),
    },
    resolve: (_root, request, { platform, actor }) => describeSchedule(platform, actor, request),
  }),
);
