import { readRunFiles } from '@/domain/resources/files/queries';
import type { FileHandle } from '@/model/run';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { RunType, StepType } from '../kit/refs';

const runFiles = batchBy('id', readRunFiles);

export const FileType = builder.objectRef<FileHandle>('File').implement({
  description: "A file in the organization's file store.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'What its sender called it.' }),
    mediaType: t.exposeString('mediaType', { description: 'Such as `application/pdf`.' }),
    size: t.exposeFloat('size', { description: 'In bytes.' }),
    url: t.string({
      description: 'Where to download it, with a session or an API key.',
      resolve: ({ id }, _args, { origin }) => `${origin}/api/v1/files/${id}`,
    }),
  }),
});

builder.objectField(RunType, 'files', (t) =>
  t.field({
    type: [FileType],
    description: 'The files that it was started with.',
    resolve: async ({ id }, _args, { load }) => (await load(runFiles, id))?.files ?? [],
  }),
);

builder.objectField(StepType, 'files', (t) =>
  t.field({
    type: [FileType],
    description: 'The files that it put out or passed on.',
    resolve: ({ bookkeeping }) => bookkeeping.files ?? [],
  }),
);
