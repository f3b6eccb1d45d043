import { actOnRuns, type BulkAction, type BulkResult, countSuitedRuns } from '@/domain/automation/runs/bulk';
import { cancelRun } from '@/domain/automation/runs/cancel';
import type { RunFilter } from '@/domain/automation/runs/filter';
import { rerunRun, retryRun } from '@/domain/automation/runs/repeat';
import { builder } from '../kit/builder';
import { time } from '../kit/fields';
import { byId } from '../kit/operations';
import { needs } from '../kit/permissions';
import { RunStatusType, RunType } from '../kit/refs';

const RunFilterInput = builder.inputType('RunFilter', {
  description: 'The runs that meet all that is given. With nothing given, every run.',
  fields: (t) => ({
    processId: t.id({ description: 'Runs of this process.' }),
    status: t.field({ type: RunStatusType, description: 'Runs with this status.' }),
    createdFrom: t.field({ type: 'DateTime', description: 'Runs accepted at or after this time.' }),
    createdBefore: t.field({ type: 'DateTime', description: 'Runs accepted before this time.' }),
    failedNode: t.string({ description: 'Runs in which the node with this id failed.' }),
    ids: t.idList({ description: 'Runs with these ids, of which there may be 10,000.' }),
  }),
});

const StepDecisionInput = builder.inputType('StepDecision', {
  description: 'What a person has found out about a step whose outcome is unknown.',
  fields: (t) => ({
    node: t.string({ required: true, description: "The node's id." }),
    path: t.intList({ description: 'Needed inside loops.' }),
    happened: t.boolean({
      required: true,
      description: 'If so, the retry goes on after the step. If not, it takes the step again.',
    }),
    output: t.field({
      type: 'JSON',
      description: 'What a step that happened would have put out. Without it, the step passes its input on.',
    }),
  }),
});

const BulkResultType = builder.objectRef<BulkResult>('BulkResult').implement({
  description: 'What a bulk action did with the runs that matched its filter.',
  fields: (t) => ({
    affected: t.exposeInt('affected', { description: 'How many it acted on.' }),
    skipped: t.exposeInt('skipped', { description: 'How many it left alone, as it does not apply to them.' }),
  }),
});

const BULK_ACTIONS: Record<BulkAction, string> = {
  cancel: 'Cancels each matching run that has not ended.',
  retry:
    'Retries each matching run that failed or was cancelled and is not superseded, oldest first. ' +
    'Subprocess runs are skipped unless `ids` names them, and a run with an unknown outcome is always skipped.',
  rerun:
    'Runs each matching run that has ended again, oldest first. ' +
    'Subprocess runs, and superseded runs, are skipped unless `ids` names them.',
};
const ACTION_NAMES = Object.keys(BULK_ACTIONS) as BulkAction[];

const BulkPreview = builder.objectRef<{ filter: RunFilter; countedAt: Date }>('BulkPreview').implement({
  description: 'How many runs each bulk action would affect.',
  fields: (t) => ({
    ...Object.fromEntries(
      ACTION_NAMES.map((action) => [
        action,
        t.int({
          description: `The count for \`${action}Runs\`.`,
          resolve: ({ filter }, _args, { platform, actor }) =>
            countSuitedRuns(platform, actor, action, filter),
        }),
      ]),
    ),
    countedAt: t.expose(
      'countedAt',
      time('Pass this as `createdBefore` to leave out runs that have come since.'),
    ),
  }),
});

builder.queryField('bulkPreview', (t) =>
  t.field({
    ...needs('process:read'),
    type: BulkPreview,
    description: 'What the bulk actions would do with this filter.',
    args: { filter: t.arg({ type: RunFilterInput, required: true }) },
    resolve: (_root, { filter }) => ({ filter, countedAt: new Date() }),
  }),
);

builder.mutationFields((t) => ({
  cancelRun: t.field({
    ...needs('process:run'),
    ...byId(RunType, cancelRun),
    description: 'Asks a run to stop. Its `finally` bodies still run. Fails with `CONFLICT` if it has ended.',
  }),
  retryRun: t.field({
    ...needs('process:run'),
    type: RunType,
    description:
      'Gives a new run of the same version that goes on from where a failed or cancelled run stopped. ' +
      'Asking again gives the same new run. Fails with `CONFLICT` if it has been run again instead, ' +
      'or if `decisions` lacks one of its `undecidedSteps`.',
    args: { id: t.arg.id({ required: true }), decisions: t.arg({ type: [StepDecisionInput] }) },
    resolve: (_root, { id, decisions }, { platform, actor }) =>
      retryRun(
        platform,
        actor,
        id,
        decisions?.map((each) => ({ ...each, path: each.path ?? [] })),
      ),
  }),
  rerunRun: t.field({
    ...needs('process:run'),
    ...byId(RunType, rerunRun),
    description:
      'Gives a new run of the published version, with the input of a run that has ended. ' +
      'Fails with `CONFLICT` while a repeat of that run is under way.',
  }),
}));

for (const action of ACTION_NAMES) {
  builder.mutationField(`${action}Runs`, (t) =>
    t.field({
      ...needs('process:run'),
      type: BulkResultType,
      description: BULK_ACTIONS[action],
      args: { filter: t.arg({ type: RunFilterInput, required: true }) },
      resolve: (_root, { filter }, { platform, actor }) => actOnRuns(platform, actor, action, filter),
    }),
  );
}
