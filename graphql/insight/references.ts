import { readConnectionUsage } from '@/domain/insight/references/connections';
import { isOutdated, readSchemaUsage, type SchemaUse } from '@/domain/insight/references/schemas';
import { SchemaType } from '../automation/schemas';
import { builder } from '../kit/builder';
import { ProcessType } from '../kit/refs';
import { ConnectionType } from '../resources/connections';

builder.objectField(ConnectionType, 'usedBy', (t) =>
  t.field({
    type: [ProcessType],
    description: 'The processes whose draft, published version or unfinished runs name it.',
    resolve: async ({ name }, _args, { load }) => (await load(readConnectionUsage, name)) ?? [],
  }),
);

const UseType = builder.objectRef<SchemaUse & { isOutdated: boolean }>('SchemaUse').implement({
  description: 'A process that names a schema.',
  fields: (t) => ({
    process: t.expose('process', { type: ProcessType, description: 'The process.' }),
    isPublished: t.boolean({
      description: 'False if only its draft names the schema.',
      resolve: ({ copy }) => copy !== undefined,
    }),
    isOutdated: t.exposeBoolean('isOutdated', {
      description: 'Its published version has a copy that differs from the schema as it is now.',
    }),
  }),
});

builder.objectField(SchemaType, 'usedBy', (t) =>
  t.field({
    type: [UseType],
    description:
      'The processes whose draft or published version names it, of those that the caller may read.',
    resolve: async ({ name, content }, _args, { load }) =>
      (await load(readSchemaUsage, name))?.map((use) => ({
        ...use,
        isOutdated: isOutdated(use, content),
      })) ?? [],
  }),
);
