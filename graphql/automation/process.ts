import { EXAMPLES } from '@/domain/automation/onboarding/examples';
import { readDraft } from '@/domain/automation/processes/drafts';
import { findProcess, findProcessByName, listProcesses } from '@/domain/automation/processes/queries';
import { triggerTypeOf } from '@/domain/automation/processes/version-cache';
import { listVersions } from '@/domain/automation/publishing/versions';
import { findLatestRuns } from '@/domain/automation/runs/queries';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { linkedOrNull, time } from '../kit/fields';
import { byId, paged } from '../kit/operations';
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
        publishedVersionId ? platform.versions.getStored(organizationId, publishedVersionId) : null,
    }),
    versions: t.field({
      type: connectionOf(VersionType),
      description: 'Every version that has been published, newest first.',
      args: pageArguments(),
      resolve: (process, page, { platform }) => listVersions(platform, process, page),
    }),
    paused: t.exposeBoolean('paused', { description: 'Whether its new runs are held as `QUEUED`.' }),
    webhookUrl: t.string({
      nullable: true,
      description:
        'Where to post in order to start it. Null unless the published version has a webhook trigger.',
      async resolve({ id, organizationId, publishedVersionId }, _args, { platform, origin }) {
        const version = publishedVersionId
          ? await platform.versions.getStored(organizationId, publishedVersionId)
          : undefined;
        return version && triggerTypeOf(version) === 'trigger.webhook'
          ? `${origin}/api/v1/processes/${id}/webhook`
          : null;
      },
    }),
    lastRun: t.field({ ...linkedOrNull(RunType, latestRuns, 'id'), description: 'Its newest run.' }),
    createdAt: t.expose('createdAt', time('When it was created.')),
    updatedAt: t.expose('updatedAt', time('When it was last saved or published.')),
  }),
});

builder.queryFields((t) => ({
  process: t.field({
    ...needs('process:read'),
    ...byId(ProcessType, findProcess),
    nullable: true,
    description: 'The process with this id.',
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
    ...paged(ProcessType, listProcesses),
    description: "The organization's processes, by name.",
  }),
}));
