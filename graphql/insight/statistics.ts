import { nodeNameIn } from '@/domain/automation/processes/version-cache';
import { type NodeFigures, readNodeFigures } from '@/domain/insight/statistics/node-figures';
import { MAX_PERIODS, wholeQuarters } from '@/domain/insight/statistics/periods';
import { type RunFigures, readRunFigures } from '@/domain/insight/statistics/run-figures';
import type { Scope } from '@/domain/insight/statistics/scope';
import { DEFAULT_PAGE_SIZE, pageSize } from '@/domain/kit/paging';
import { isUuid } from '@/domain/kit/validate';
import { INTERVALS, type Interval } from '@/model/intervals';
import { grouped } from '@/model/limits';
import { RUN_STATUSES } from '@/model/run';
import { processesById } from '../kit/batches';
import { builder } from '../kit/builder';
import type { Context } from '../kit/context';
import { orNull, time } from '../kit/fields';
import { needs } from '../kit/permissions';
import { enumValues } from '../kit/refs';

const DAY_MS = 86_400_000;

export const IntervalType = builder.enumType('StatisticsInterval', {
  description: "A part of a time zone's calendar. A week begins on Monday.",
  values: enumValues<Interval>(INTERVALS),
});

const PROCESS_NAME = "The process's name. Null if it has been deleted.";

// Figures give names and no `Process`, which would show those with `analytics:read` alone what it holds.
async function processNameOf(
  { processId }: Pick<Scope, 'processId'>,
  _args: unknown,
  { load }: Context,
): Promise<string | undefined> {
  return processId && isUuid(processId) ? (await load(processesById, processId))?.name : undefined;
}

// Sums are floats, as they can pass the 32 bits of an Int.
const RunFiguresType = builder.objectRef<RunFigures>('RunFigures').implement({
  description: 'The runs that were accepted in a period, by their status now.',
  fields: (t) => ({
    from: t.expose('from', time('When the period begins.')),
    to: t.expose('to', time('When the next one begins.')),
    processId: t.exposeID('processId', orNull('Set in figures by process.')),
    processName: t.string({ nullable: true, description: PROCESS_NAME, resolve: processNameOf }),
    total: t.exposeFloat('total', { description: 'How many runs there were.' }),
    ...Object.fromEntries(
      RUN_STATUSES.map((status) => [
        status,
        t.exposeFloat(status, { description: `How many are \`${status.toUpperCase()}\`.` }),
      ]),
    ),
    failureRate: t.exposeFloat(
      'failureRate',
      orNull('The share that failed, from 0 to 1, of those that succeeded or failed.'),
    ),
    p50Ms: t.exposeFloat(
      'p50Ms',
      orNull('The median time from acceptance to end, of those that have ended, to within 5%.'),
    ),
    p95Ms: t.exposeFloat('p95Ms', orNull('Its 95th percentile, to within 5%.')),
    promptTokens: t.exposeFloat('promptTokens', { description: 'The tokens that models read for them.' }),
    completionTokens: t.exposeFloat('completionTokens', { description: 'The tokens that models wrote.' }),
  }),
});

const NodeFiguresType = builder.objectRef<NodeFigures>('NodeFigures').implement({
  description: "A node's steps in runs that have ended, over all versions of its process.",
  fields: (t) => ({
    processId: t.exposeID('processId', { description: "Its process's id." }),
    processName: t.string({ nullable: true, description: PROCESS_NAME, resolve: processNameOf }),
    node: t.exposeString('node', { description: 'Its id.' }),
    name: t.string({
      description: 'Its label in the published version, or else its id.',
      async resolve({ processId, node }, _args, { load, platform, actor }) {
        const versionId = (await load(processesById, processId))?.publishedVersionId;
        if (!versionId) return node;
        return nodeNameIn(await platform.versions.getStored(actor.organizationId, versionId), node);
      },
    }),
    steps: t.exposeFloat('steps', { description: 'How many steps it took. Each pass of a loop is one.' }),
    failures: t.exposeFloat('failures', {
      description: 'How many of them failed after their last attempt, whether or not the run went on.',
    }),
    meanMs: t.exposeFloat('meanMs', {
      description: "The mean time from a step's start to its end, with its waits, attempts and bodies.",
    }),
    longestMs: t.exposeFloat('longestMs', { description: 'The longest such time.' }),
  }),
});

const FIRST = { description: `How many to give: ${DEFAULT_PAGE_SIZE} unless given, and at most 1,000.` };

const StatisticsType = builder.objectRef<Scope>('RunStatistics').implement({
  description: 'Figures of the runs that were accepted in a range of time. They outlive the runs.',
  fields: (t) => ({
    processName: t.string({
      nullable: true,
      description: 'The name of the process that was asked for, unless it has been deleted.',
      resolve: processNameOf,
    }),
    totals: t.field({
      type: RunFiguresType,
      description: 'For the whole range.',
      resolve: async (scope, _args, { platform, actor }) =>
        (await readRunFigures(platform, actor, scope))[0] as RunFigures,
    }),
    periods: t.field({
      type: [RunFiguresType],
      description: `For each interval, oldest first, of which there may be ${grouped(MAX_PERIODS)}. The first and last may be cut short.`,
      args: {
        interval: t.arg({ type: IntervalType, required: true, description: 'Their length.' }),
        timeZone: t.arg.string({ description: 'Such as `Asia/Kolkata`. Without it, UTC.' }),
      },
      resolve: (scope, division, { platform, actor }) =>
        readRunFigures(platform, actor, { ...scope, ...division }),
    }),
    processes: t.field({
      type: [RunFiguresType],
      description: 'For each process that ran: those with the most failed runs first, and then the busiest.',
      args: {
        first: t.arg.int(FIRST),
        durations: t.arg.boolean({
          required: true,
          defaultValue: true,
          description: 'False leaves the percentiles null, and is much quicker.',
        }),
      },
      async resolve(scope, { first, durations }, { platform, actor }) {
        const size = pageSize(first);
        const figures = await readRunFigures(platform, actor, { ...scope, byProcess: true, durations });
        return figures.sort((a, b) => b.failed - a.failed || b.total - a.total).slice(0, size);
      },
    }),
    nodes: t.field({
      type: [NodeFiguresType],
      description:
        'For each node that ran: those with the most failures first, and then those that took most time.',
      args: { first: t.arg.int(FIRST) },
      resolve: (scope, { first }, { platform, actor }) =>
        readNodeFigures(platform, actor, scope, pageSize(first)),
    }),
  }),
});

builder.queryField('runStatistics', (t) =>
  t.field({
    ...needs('analytics:read'),
    type: StatisticsType,
    description: "Figures of the organization's runs. The range is widened to whole quarters of an hour.",
    args: {
      from: t.arg({ type: 'DateTime', description: 'Without it, 24 hours before `to`.' }),
      to: t.arg({ type: 'DateTime', description: 'Without it, now.' }),
      processId: t.arg.id({ description: 'Only this process.' }),
    },
    resolve(_root, { from, to, processId }) {
      const end = to ?? new Date(Date.now() + 1);
      return { ...wholeQuarters({ from: from ?? new Date(end.getTime() - DAY_MS), to: end }), processId };
    },
  }),
);
