import { deleteProcess } from '@/domain/automation/processes/delete';
import { createProcess, renameProcess, saveDraft } from '@/domain/automation/processes/drafts';
import { checkWithSchemas } from '@/domain/automation/processes/schema-copies';
import { publishDraft } from '@/domain/automation/publishing/publish';
import { pushProcess } from '@/domain/automation/publishing/push';
import { rollBackProcess } from '@/domain/automation/publishing/versions';
import { pauseProcess, resumeProcess } from '@/domain/automation/triggers/pause';
import type { Problem } from '@/model/problem';
import { builder } from '../kit/builder';
import { orNull } from '../kit/fields';
import { byId } from '../kit/operations';
import { needs } from '../kit/permissions';
import { ProcessType } from '../kit/refs';

const ProblemType = builder.objectRef<Problem>('Problem').implement({
  description: 'A fault in a process file, and its place.',
  fields: (t) => ({
    message: t.exposeString('message', { description: 'What is wrong.' }),
    node: t.exposeString('node', orNull("The node's id.")),
    field: t.exposeString('field', orNull('A path such as `config.fields[0].value`.')),
    line: t.exposeInt('line', orNull("The line within the field's text, from 1.")),
    column: t.exposeInt('column', orNull('The column within that line, from 1.')),
  }),
});

const ProcessCheck = builder
  .objectRef<{ problems: Problem[]; warnings: Problem[] }>('ProcessCheck')
  .implement({
    description: 'What publishing would say.',
    fields: (t) => ({
      problems: t.expose('problems', { type: [ProblemType], description: 'These stop publishing.' }),
      warnings: t.expose('warnings', { type: [ProblemType], description: 'These do not.' }),
    }),
  });

builder.queryField('checkProcess', (t) =>
  t.field({
    ...needs('process:read'),
    type: ProcessCheck,
    description: 'Checks a process file without storing it.',
    args: { file: t.arg({ type: 'JSON', required: true }) },
    resolve: (_root, { file = null }, { platform, actor }) => checkWithSchemas(platform, actor, file),
  }),
);

builder.mutationFields((t) => ({
  pushProcess: t.field({
    ...needs('process:write'),
    type: ProcessType,
    description:
      "Creates or updates the process of the file's name, and publishes it. An unchanged file makes no version, and a refused one changes nothing.",
    args: {
      file: t.arg({ type: 'JSON', required: true }),
      force: t.arg.boolean({
        description:
          'Discards unpublished changes of the draft. Without it, they fail the push with `CONFLICT`.',
      }),
    },
    resolve: (_root, { file = null, force }, { platform, actor }) =>
      pushProcess(platform, actor, file, force ?? false),
  }),
  createProcess: t.field({
    ...needs('process:write'),
    type: ProcessType,
    description: 'Creates a process with this draft, which need not be ready to publish.',
    args: { file: t.arg({ type: 'JSON', required: true }) },
    resolve: (_root, { file = null }, { platform, actor }) => createProcess(platform, actor, file),
  }),
  saveDraft: t.field({
    ...needs('process:write'),
    type: ProcessType,
    description:
      'Replaces the draft. Fails with `CONFLICT` unless `revision` is the current `draftRevision`.',
    args: {
      id: t.arg.id({ required: true }),
      file: t.arg({ type: 'JSON', required: true }),
      revision: t.arg.int({ required: true }),
    },
    resolve: (_root, { id, file = null, revision }, { platform, actor }) =>
      saveDraft(platform, actor, id, file, revision),
  }),
  publishProcess: t.field({
    ...needs('process:write'),
    type: ProcessType,
    description: 'Makes a new version of the draft.',
    args: {
      id: t.arg.id({ required: true }),
      revision: t.arg.int({
        description: 'If given, fails with `CONFLICT` unless it is the current `draftRevision`.',
      }),
    },
    resolve: (_root, { id, revision }, { platform, actor }) =>
      publishDraft(platform, actor, id, revision ?? undefined),
  }),
  renameProcess: t.field({
    ...needs('process:write'),
    type: ProcessType,
    description: 'Changes its name, in the draft too. Its id and its webhook stay as they are.',
    args: { id: t.arg.id({ required: true }), name: t.arg.string({ required: true }) },
    resolve: (_root, { id, name }, { platform, actor }) => renameProcess(platform, actor, id, name),
  }),
  deleteProcess: t.id({
    ...needs('process:write'),
    description:
      'Removes it for good, with its versions, runs and files, and gives its id. Fails with `CONFLICT` while a run is unfinished.',
    args: { id: t.arg.id({ required: true }) },
    resolve: (_root, { id }, { platform, actor }) => deleteProcess(platform, actor, id),
  }),
  rollBackProcess: t.field({
    ...needs('process:write'),
    type: ProcessType,
    description:
      "Publishes an earlier version's file as a new version. It becomes the draft too, unless that has unpublished changes. The process keeps its name.",
    args: {
      id: t.arg.id({ required: true }),
      version: t.arg.int({ required: true, description: "The earlier version's `number`." }),
    },
    resolve: (_root, { id, version }, { platform, actor }) => rollBackProcess(platform, actor, id, version),
  }),
  pauseProcess: t.field({
    ...needs('process:write'),
    ...byId(ProcessType, pauseProcess),
    description: 'From now on its runs are accepted and held as `QUEUED`. Those that have begun go on.',
  }),
  resumeProcess: t.field({
    ...needs('process:write'),
    ...byId(ProcessType, resumeProcess),
    description: 'Ends a pause. The held runs start, oldest first.',
  }),
}));
