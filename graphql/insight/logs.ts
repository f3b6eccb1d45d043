import { requirePermission } from '@/domain/access/actor';
import { nodeNameIn } from '@/domain/automation/processes/version-cache';
import { parsePath } from '@/domain/automation/runs/step-rows';
import type { LogEntry } from '@/domain/insight/logs/lines';
import { LINES_READ_FOR_A_PAGE, type LogPage, searchLogs } from '@/domain/insight/logs/search';
import { LINES_PER_BATCH, type LogBatch, tailLogs } from '@/domain/insight/logs/tail';
import { grouped } from '@/model/limits';
import { LogLevelType } from '../automation/step';
import { builder } from '../kit/builder';
import { time } from '../kit/fields';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';

const LogEntryType = builder.objectRef<LogEntry>('LogEntry').implement({
  description: "A line of a step's log, or the error of a failed step, with where it was written.",
  fields: (t) => ({
    id: t.id({ description: 'Its id.', resolve: ({ id }) => String(id) }),
    at: t.expose('at', time('When it was written.')),
    level: t.expose('level', { type: LogLevelType, description: 'How much it matters.' }),
    message: t.exposeString('message', { description: "Its text. A step's error begins with its code." }),
    processId: t.exposeID('processId', { description: "Its process's id." }),
    processName: t.exposeString('processName', { description: "Its process's name." }),
    runId: t.exposeID('runId', { description: "Its run's id." }),
    node: t.exposeString('node', { description: "Its node's id." }),
    nodeName: t.string({
      description: "Its node's label, or else its id.",
      resolve: async ({ organizationId, versionId, node }, _args, { platform }) =>
        nodeNameIn(await platform.versions.getStored(organizationId, versionId), node),
    }),
    path: t.intList({
      description: "Its step's index in each loop around it, outermost first.",
      resolve: ({ path }) => parsePath(path),
    }),
  }),
});

const LogFilter = builder.inputType('LogFilter', {
  description: 'A line must match all that is given. `/api/v1/logs.csv` takes the same as its query.',
  fields: (t) => ({
    level: t.field({ type: LogLevelType, description: 'This level or a higher one.' }),
    processId: t.id({ description: 'Of this process.' }),
    runId: t.id({ description: 'Of this run.' }),
    since: t.field({ type: 'DateTime', description: 'At this time or later.' }),
    until: t.field({ type: 'DateTime', description: 'Before this time.' }),
    text: t.string({ description: 'Text in the message, in either case.' }),
  }),
});

const LogEntryConnection = connectionOf(LogEntryType);

builder.objectField(LogEntryConnection, 'searchedBackTo', (t) =>
  t.field({
    type: 'DateTime',
    nullable: true,
    description:
      `A page looks for a text in at most ${grouped(LINES_READ_FOR_A_PAGE)} lines. If those did not fill it, ` +
      'this is how far back they reach, and the next page goes on from there.',
    resolve: (page) => (page as LogPage).searchedBackTo,
  }),
);

const LogBatchType = builder.objectRef<LogBatch>('LogBatch').implement({
  description: 'The lines that have been stored since the last batch.',
  fields: (t) => ({
    entries: t.expose('entries', { type: [LogEntryType], description: 'Oldest first.' }),
    skipped: t.exposeBoolean('skipped', {
      description: `Whether more than ${LINES_PER_BATCH} came, so that the older ones are left out.`,
    }),
  }),
});

builder.queryField('logs', (t) =>
  t.field({
    ...needs('analytics:read'),
    type: LogEntryConnection,
    description: 'The lines of all runs, newest first, for a caller who also has `process:read`.',
    args: { filter: t.arg({ type: LogFilter }), ...pageArguments() },
    resolve: (_root, { filter, ...page }, { platform, actor }) =>
      searchLogs(platform, actor, filter ?? {}, page),
  }),
);

builder.subscriptionField('logsWritten', (t) =>
  t.field({
    ...needs('analytics:read'),
    type: LogBatchType,
    description:
      'An empty batch once it is listening, then new lines, for a caller who also has `process:read`.',
    args: { filter: t.arg({ type: LogFilter }) },
    subscribe: (_root, { filter }, { platform, actor, signal }) =>
      tailLogs(platform, actor, filter ?? {}, signal),
    resolve(batch, _args, { actor }) {
      // The tag may have been taken away since the subscription began.
      requirePermission(actor, 'process:read');
      return batch;
    },
  }),
);
