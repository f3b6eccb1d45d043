import { can } from '@/domain/access/actor';
import { createFileLink, type FileLink } from '@/domain/resources/files/links';
import { deleteFile, type ListedFile, listFiles } from '@/domain/resources/files/storage';
import { builder } from '../kit/builder';
import { time } from '../kit/fields';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';

const DAY_SECONDS = 86_400;

const FileOrigin = builder.enumType('FileOrigin', {
  description: 'Where a stored file came from.',
  values: {
    UPLOAD: { value: 'upload', description: 'Someone uploaded it, for any process to use.' },
    RUN: { value: 'run', description: 'It came with a run, or a step made it.' },
  } as const,
});

const StoredFileType = builder.objectRef<ListedFile>('StoredFile').implement({
  description: 'A file as the Files page lists it.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'Its name.' }),
    mediaType: t.exposeString('mediaType', { description: 'Such as `application/pdf`.' }),
    size: t.exposeFloat('size', { description: 'In bytes.' }),
    createdAt: t.expose('createdAt', time('When it was stored.')),
    origin: t.field({
      type: FileOrigin,
      description: 'Where it came from.',
      resolve: ({ processId }) => (processId ? 'run' : 'upload'),
    }),
    runId: t.id({
      nullable: true,
      description: 'The run that it belongs to, for a caller who may read processes.',
      resolve: ({ runId }, _args, { actor }) => (can(actor, 'process:read') ? runId : null),
    }),
    processName: t.string({
      nullable: true,
      description: "The name of that run's process, for such a caller.",
      resolve: ({ processName }, _args, { actor }) => (can(actor, 'process:read') ? processName : null),
    }),
    url: t.string({
      description: 'Where to download it, with a session or an API key.',
      resolve: ({ id }, _args, { origin }) => `${origin}/api/v1/storage/${id}`,
    }),
  }),
});

const FileLinkType = builder.objectRef<FileLink>('FileLink').implement({
  description: 'A link with which anyone can download one file.',
  fields: (t) => ({
    url: t.string({
      description: 'It needs no session or key.',
      resolve: ({ token }, _args, { origin }) => `${origin}/api/v1/downloads/${token}`,
    }),
    expiresAt: t.expose('expiresAt', time('When it stops working.')),
  }),
});

builder.queryField('files', (t) =>
  t.field({
    ...needs('storage:read'),
    type: connectionOf(StoredFileType),
    description: "The organization's files, newest first. `POST /api/v1/storage?name=` adds one.",
    args: {
      search: t.arg.string({ description: 'Text in the name, in either case.' }),
      origin: t.arg({ type: FileOrigin }),
      ...pageArguments(),
    },
    resolve: (_root, request, { platform, actor }) => listFiles(platform, actor, request),
  }),
);

builder.mutationFields((t) => ({
  createFileLink: t.field({
    ...needs('storage:write'),
    type: FileLinkType,
    description: 'Makes a download link. Only deleting the file ends it early.',
    args: {
      id: t.arg.id({ required: true }),
      expiresInSeconds: t.arg.int({
        required: true,
        defaultValue: DAY_SECONDS,
        description: 'At most 30 days.',
      }),
    },
    resolve: (_root, { id, expiresInSeconds }, { platform, actor }) =>
      createFileLink(platform, actor, id, expiresInSeconds),
  }),
  deleteFile: t.id({
    ...needs('storage:write'),
    description: 'Deletes a file for good, unless its run is unfinished. Gives its id.',
    args: { id: t.arg.id({ required: true }) },
    resolve: (_root, { id }, { platform, actor }) => deleteFile(platform, actor, id),
  }),
}));
