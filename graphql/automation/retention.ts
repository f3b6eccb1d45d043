import {
  clearProcessRetention,
  listProcessesWithOwnRetention,
  readOwnRetentions,
  readRetention,
  setProcessRetention,
  setRetention,
} from '@/domain/automation/retention/policies';
import { readRemovals } from '@/domain/automation/runs/removed';
import { timeOrNull } from '@/graphql/kit/fields';
import { grouped } from '@/model/limits';
import {
  MAX_RETENTION_DAYS,
  type RecordRetention,
  type Retention,
  type RunRetention,
  UNFAILED_DATA_MINUTES,
} from '@/model/retention';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { linkedOrNull } from '../kit/fields';
import { byId, byIdWithInput, withInput } from '../kit/operations';
import { needs } from '../kit/permissions';
import { ProcessType, RunType } from '../kit/refs';

const RUN_DAYS = {
  runDays: 'Days from its end until a run is deleted, with its steps, logs and files.',
  dataDays: "Days from its end until a run's input, result, steps' outputs and logs are removed.",
  fileDays: "Days from its end until a run's files are removed.",
};
const ALL_DAYS: Record<keyof typeof RUN_DAYS | keyof RecordRetention, string> = {
  ...RUN_DAYS,
  deviceEventDays: "Days until devices' sampled events, status changes and dead letters are deleted.",
  itemHistoryDays: "Days until items' transitions are deleted.",
  taskDays: 'Days from its closing until a task is deleted.',
  modelCallDays: 'Days until the record of a call to a model, with its tokens, is deleted.',
};
const ONLY_FAILED = `Whether a run that has not failed loses its data and files ${UNFAILED_DATA_MINUTES} minutes after its end.`;
const CHANGES = `Days are from 1 to ${grouped(MAX_RETENTION_DAYS)}, and null keeps for good. What is left out stays as it is.`;

function fieldsOf<Name extends string, Field>(
  descriptions: Record<Name, string>,
  make: (name: Name, description: string) => Field,
): Record<string, Field> {
  const names = Object.keys(descriptions) as Name[];
  return Object.fromEntries(names.map((name) => [name, make(name, descriptions[name])]));
}

const RunRetentionType = builder.objectRef<RunRetention>('ProcessRetention').implement({
  description: "How long a process's runs are kept. Null keeps for good.",
  fields: (t) => ({
    ...fieldsOf(RUN_DAYS, (name, description) => t.exposeInt(name, { nullable: true, description })),
    keepOnlyFailedData: t.exposeBoolean('keepOnlyFailedData', { description: ONLY_FAILED }),
  }),
});

const RetentionType = builder.objectRef<Retention>('Retention').implement({
  description: 'How long an organization keeps things. Null keeps for good.',
  fields: (t) => ({
    ...fieldsOf(ALL_DAYS, (name, description) => t.exposeInt(name, { nullable: true, description })),
    keepOnlyFailedData: t.exposeBoolean('keepOnlyFailedData', { description: ONLY_FAILED }),
    exceptions: t.field({
      type: [ProcessType],
      description: 'The processes that have a `retention` of their own.',
      resolve: (_retention, _args, { platform, actor }) => listProcessesWithOwnRetention(platform, actor),
    }),
  }),
});

function inputOf(name: string, days: Record<string, string>) {
  return builder.inputType(name, {
    description: CHANGES,
    fields: (t) => ({
      ...fieldsOf(days, (_name, description) => t.int({ description })),
      keepOnlyFailedData: t.boolean({ description: ONLY_FAILED }),
    }),
  });
}
const RetentionInput = inputOf('RetentionInput', ALL_DAYS);
const ProcessRetentionInput = inputOf('ProcessRetentionInput', RUN_DAYS);

const ownRetentions = batchBy('processId', readOwnRetentions);
const removals = batchBy('runId', readRemovals);

builder.objectField(ProcessType, 'retention', (t) =>
  t.field({
    ...linkedOrNull(RunRetentionType, ownRetentions, 'id'),
    description: "Its own retention. Null if it follows the organization's.",
  }),
);

builder.objectFields(RunType, (t) => ({
  dataRemovedAt: t.field({
    ...timeOrNull(
      "When retention removed its input, result, steps' outputs and logs, which are null or empty since.",
    ),
    resolve: async ({ id }, _args, { load }) => (await load(removals, id))?.dataRemovedAt,
  }),
  filesRemovedAt: t.field({
    ...timeOrNull('When retention removed its files.'),
    resolve: async ({ id }, _args, { load }) => (await load(removals, id))?.filesRemovedAt,
  }),
}));

builder.queryField('retention', (t) =>
  t.field({
    ...needs('process:read'),
    type: RetentionType,
    description: "The organization's retention.",
    resolve: (_root, _args, { platform, actor }) => readRetention(platform, actor),
  }),
);

builder.mutationFields((t) => ({
  setRetention: t.field({
    ...needs('admin'),
    ...withInput(RetentionType, RetentionInput, setRetention),
    description:
      "Changes the organization's retention. What is already older begins to go at once, for good.",
  }),
  setProcessRetention: t.field({
    ...needs('process:write'),
    ...byIdWithInput(ProcessType, ProcessRetentionInput, setProcessRetention),
    description: "Gives a process a retention of its own, which begins as a copy of the organization's.",
  }),
  clearProcessRetention: t.field({
    ...needs('process:write'),
    ...byId(ProcessType, clearProcessRetention),
    description: "Makes a process follow the organization's retention again.",
  }),
}));
