import { EXAMPLES } from '@/domain/automation/onboarding/examples';
import { readDraft } from '@/domain/automation/processes/drafts';
import { findProcess, findProcessByName, listProcesses } from '@/domain/automation/processes/queries';
import { listVersions } from '@/domain/automation/publishing/versions';
import { findLatestRuns } from '@/domain/automation/runs/queries';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';
import { ProcessType, RunType, VersionType } from '../kit/refs';

const latestRuns = batchBy('processId', findLatestRuns);

ProcessType.implement({
  description: 'A graph of nodes, with a draft and any number of published versions.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'Unique within the organization.' }),
    draft: t.field({
      type: 'JSON',
      description: 'The process file as last saved.',
      resolve: (process, _args, { platform }) => readDraft(platform, process),
    }),
    draftRevision: t.exposeInt('draftRevision', { description: 'Goes up with every save of the draft.' }),
    publishedVersion: t.field({
      type: VersionType,
      nullable: true,
      description: 'The version that new runs use.',
      resolve: ({ organizationId, publishedVersionId }, _args, { platform }) =>
        publishedVersionId ? platform.versions.get(organizationId, publishedVersionId) : null,
    }),
    versions: t.field({
      type: connectionOf(VersionType),
      description: 'Every version that has been published, newest first.',
      args: pageArguments(t.arg),
      resolve: (process, page, { platform }) => listVersions(platform, process, page),
    }),
    paused: t.exposeBoolean('paused', { description: 'Whether its new runs are held as `QUEUED`.' }),
    webhookUrl: t.string({
      nullable: true,
      description:
        'Where to post in order to start it. Null unless the published version has a webhook trigger.',
      async resolve({ id, organizationId, publishedVersionId }, _args, { platform, origin }) {
        const version = publishedVersionId
          ? await platform.versions.get(organizationId, publishedVersionId)
          : undefined;
        return version?.process.trigger.definition.type === 'trigger.webhook'
          ? `${origin}/api/v1/processes/${id}/webhook`
          : null;
      },
    }),
    lastRun: t.field({
      type: RunType,
      nullable: true,
      description: 'Its newest run.',
      resolve: ({ id }, _args, { load }) => load(latestRuns, id),
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was created.' }),
    updatedAt: t.expose('updatedAt', {
      type: 'DateTime',
      description: 'When it was last saved or published.',
    }),
  }),
});

builder.queryFields((t) => ({
  process: t.field({
    ...needs('process:read'),
    type: ProcessType,
    nullable: true,
    description: 'The process with this id.',
    args: { id: t.arg.id({ required: true }) },
    resolve: (_root, { id }, { platform, actor }) => findProcess(platform, actor, id),
  }),
  exampleProcesses: t.field({
    ...needs('process:read'),
    type: ['JSON'],
    description: 'The process files that come with Millrace, to start from.',
    resolve: () => EXAMPLES,
  }),
  processByName: t.field({
    ...needs('process:read'),
    type: ProcessType,
    nullable: true,
    description: 'The process with this name.',
    args: { name: t.arg.string({ required: true }) },
    resolve: (_root, { name }, { platform, actor }) => findProcessByName(platform, actor, name),
  }),
  processes: t.field({
    ...needs('process:read'),
    type: connectionOf(ProcessType),
    description: "The organization's processes, by name.",
    args: pageArguments(t.arg),
    resolve: (_root, page, { platform, actor }) => listProcesses(platform, actor, page),
  }),
}));
