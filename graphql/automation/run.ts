import { findSuccessors } from '@/domain/automation/runs/lineage';
import { listRuns } from '@/domain/automation/runs/list';
import { findRetriesOf, findRun, findRuns, readRunData } from '@/domain/automation/runs/queries';
import { startRun } from '@/domain/automation/runs/start';
import { findStep, listSteps, readNodeStates, readSteps } from '@/domain/automation/runs/step-queries';
import { findUndecided } from '@/domain/automation/runs/unknown-outcomes';
import { watchRun } from '@/domain/automation/runs/watch';
import { jsonOrNull } from '@/graphql/kit/fields';
import { processesById } from '../kit/batches';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { linked, linkedOrNull, time, timeOrNull } from '../kit/fields';
import { byId } from '../kit/operations';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';
import {
  enumValues,
  ProcessType,
  RunStatusType,
  RunType,
  StepStatusType,
  StepType,
  VersionType,
} from '../kit/refs';
import { FailureType, NodeStateType, StepRefType } from './step';

const runData = batchBy('id', readRunData);
const runsById = batchBy('id', findRuns);
const retries = batchBy('repeatsRunId', findRetriesOf);
const successors = batchBy('runId', findSuccessors);
const nodeStates = batchBy('runId', readNodeStates);
const stepPages = batchBy('key', readSteps);

const RunMode = builder.enumType('RunMode', {
  description: 'A durable run is driven by Temporal. An express run stays in the process that accepted it.',
  values: enumValues(['durable', 'express']),
});

RunType.implement({
  description: 'One execution of a process.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    status: t.expose('status', { type: RunStatusType, description: 'Where it stands.' }),
    mode: t.expose('mode', { type: RunMode, description: 'What carries it.' }),
    triggerType: t.exposeString('triggerType', {
      description: 'What started it, such as `webhook` or `manual`.',
    }),
    input: t.field({
      ...jsonOrNull("The trigger's output."),
      resolve: async ({ id }, _args, { load }) => (await load(runData, id))?.input,
    }),
    output: t.field({
      ...jsonOrNull('The body of its answer, or else what its end nodes put out.'),
      resolve: async ({ id }, _args, { load }) => (await load(runData, id))?.output,
    }),
    error: t.expose('error', { type: FailureType, nullable: true, description: 'Why it failed.' }),
    process: t.field({ ...linked(ProcessType, processesById, 'processId'), description: 'Its process.' }),
    version: t.field({
      type: VersionType,
      description: 'The version that it runs.',
      resolve: ({ organizationId, versionId }, _args, { platform }) =>
        platform.versions.getStored(organizationId, versionId),
    }),
    held: t.exposeBoolean('held', {
      description: 'Whether it is queued because its process is paused or at its `maxConcurrentRuns`.',
    }),
    cancelRequested: t.exposeBoolean('cancelRequested', {
      description: 'Whether it has been asked to stop. It ends once its `finally` bodies have run.',
    }),
    repeats: t.field({
      ...linkedOrNull(RunType, runsById, 'repeatsRunId'),
      description: 'The earlier run that it retries or runs again.',
    }),
    isRetry: t.exposeBoolean('isRetry', {
      description: 'Whether it began with the finished steps of the run that it `repeats`.',
    }),
    retry: t.field({
      ...linkedOrNull(RunType, retries, 'id'),
      description: 'The run that retries it from its failed step. There is at most one.',
    }),
    supersededBy: t.field({
      type: RunType,
      nullable: true,
      description:
        'The latest run that has taken over its work, by a retry or by running it or its caller again. ' +
        'A run that has one gets no new retry.',
      async resolve({ id }, _args, { load }) {
        const found = await load(successors, id);
        return found && load(runsById, found.successorId);
      },
    }),
    caller: t.field({
      type: RunType,
      nullable: true,
      description: 'The run that called it as a subprocess. Null also for a key that may not see that run.',
      resolve: ({ caller }, _args, { load }) => (caller ? load(runsById, caller.runId) : null),
    }),
    nodeStates: t.field({
      type: [NodeStateType],
      description: 'A summary for each node that it has reached.',
      resolve: async ({ id }, _args, { load }) => (await load(nodeStates, id))?.states ?? [],
    }),
    steps: t.field({
      type: connectionOf(StepType),
      description:
        'Its steps, in the order in which they began. Those of an express run appear when it ends.',
      args: { node: t.arg.string(), status: t.arg({ type: StepStatusType }), ...pageArguments() },
      resolve: (run, request, { platform, load }) =>
        listSteps(platform, run, request, async (key) => (await load(stepPages, key))?.steps ?? []),
    }),
    step: t.field({
      type: StepType,
      nullable: true,
      description: 'The step of that node. `path` is needed inside loops.',
      args: { node: t.arg.string({ required: true }), path: t.arg.intList() },
      resolve: (run, { node, path }, { platform }) => findStep(platform, run, node, path ?? []),
    }),
    undecidedSteps: t.field({
      type: [StepRefType],
      description:
        'The steps that were cut off, and may or may not have had their effect. `retryRun` needs a decision on each.',
      resolve: (run, _args, { platform }) => findUndecided(platform, run),
    }),
    createdAt: t.expose('createdAt', time('When it was accepted.')),
    finishedAt: t.expose('finishedAt', timeOrNull('When it ended.')),
  }),
});

builder.queryFields((t) => ({
  run: t.field({
    ...needs('process:read'),
    ...byId(RunType, findRun),
    nullable: true,
    description: 'The run with this id.',
  }),
  runs: t.field({
    ...needs('process:read'),
    type: connectionOf(RunType),
    description: "The organization's runs, newest first.",
    args: {
      processId: t.arg.id(),
      status: t.arg({ type: RunStatusType }),
      createdFrom: t.arg({ type: 'DateTime', description: 'Only runs accepted at or after this time.' }),
      createdBefore: t.arg({ type: 'DateTime', description: 'Only runs accepted before this time.' }),
      text: t.arg.string({
        description: 'Only runs with this id, or this text in their input, result or error, in any case.',
      }),
      failedNode: t.arg.string({
        description: 'Only runs in which the node with this id failed, whether or not they went on.',
      }),
      minDurationMs: t.arg.float({ description: 'Only runs that have ended, and took at least this long.' }),
      usedModel: t.arg.boolean({ description: 'Only runs that a model has answered, or only the others.' }),
      searchMs: t.arg.int({
        description:
          'Ends the page after searching for about this long, though it may be short or empty. `pageInfo` tells where to go on.',
      }),
      ...pageArguments(),
    },
    resolve: (_root, request, { platform, actor }) => listRuns(platform, actor, request),
  }),
}));

builder.mutationField('startRun', (t) =>
  t.field({
    ...needs('process:run'),
    type: RunType,
    description:
      'Starts the published version by hand, whatever its trigger. A repeated `idempotencyKey` gives the first run.',
    args: {
      processId: t.arg.id({ required: true }),
      input: t.arg({ type: 'JSON' }),
      idempotencyKey: t.arg.string(),
    },
    resolve: (_root, { processId, input = {}, idempotencyKey }, { platform, actor }) =>
      startRun(platform, actor, { processId, input, idempotencyKey: idempotencyKey ?? undefined }),
  }),
);

builder.subscriptionField('runChanged', (t) =>
  t.field({
    ...needs('process:read'),
    type: RunType,
    description: 'The run as it is now, and again whenever it may have changed, until it has finished.',
    args: { id: t.arg.id({ required: true }) },
    subscribe: (_root, { id }, { platform, actor, signal }) => watchRun(platform, actor, id, signal),
    resolve: (run) => run,
  }),
);
