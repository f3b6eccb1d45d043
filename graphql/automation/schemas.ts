import { republishProcess } from '@/domain/automation/publishing/republish';
import { createSchema, deleteSchema, updateSchema } from '@/domain/automation/schemas/changes';
import {
  findSchema,
  findSchemaByName,
  listSchemas,
  type StoredSchema,
} from '@/domain/automation/schemas/queries';
import { blockFault } from '@/formats/schemas/fields';
import { fromJsonSchema, type Imported } from '@/formats/schemas/from-json-schema';
import { blockAsJsonSchema, schemaAsJsonSchema } from '@/formats/schemas/to-json-schema';
import type { Json } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { findBlock } from '@/model/schema';
import { builder } from '../kit/builder';
import { time } from '../kit/fields';
import { byId, byIdWithInput, paged, withInput } from '../kit/operations';
import { needs } from '../kit/permissions';
import { ProcessType } from '../kit/refs';

const BLOCKS = 'Its data blocks, each `{ name, points }`.';
const EDGES = 'The edges between its blocks, each `{ from, to, coupling? }`.';

function exported({ name, content }: StoredSchema, blockName: string | null | undefined): Json {
  if (typeof blockName !== 'string') return schemaAsJsonSchema(content, name);
  const block = findBlock(content, blockName);
  if (!block) throw new Refusal('BAD_INPUT', `"block" ${blockFault(content, blockName)}`);
  return blockAsJsonSchema(block);
}

export const SchemaType = builder.objectRef<StoredSchema>('DataSchema').implement({
  description: 'Data blocks of typed data points, which nodes use by name.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'What process files call it.' }),
    description: t.exposeString('description', { description: 'What it is for.' }),
    blocks: t.field({ type: 'JSON', description: BLOCKS, resolve: ({ content }) => content.blocks }),
    edges: t.field({ type: 'JSON', description: EDGES, resolve: ({ content }) => content.edges ?? [] }),
    jsonSchema: t.field({
      type: 'JSON',
      description: 'As JSON Schema: one block, or else an object with a property for each.',
      args: { block: t.arg.string({ description: "A block's name." }) },
      resolve: (schema, { block }) => exported(schema, block),
    }),
    revision: t.exposeInt('revision', { description: 'Goes up with every edit.' }),
    createdAt: t.expose('createdAt', time('When it was made.')),
    updatedAt: t.expose('updatedAt', time('When it was last edited.')),
  }),
});

const ConversionType = builder.objectRef<Imported>('SchemaConversion').implement({
  description: 'A JSON Schema as data blocks.',
  fields: (t) => ({
    blocks: t.field({ type: 'JSON', description: BLOCKS, resolve: ({ schema }) => schema.blocks }),
    edges: t.field({ type: 'JSON', description: EDGES, resolve: ({ schema }) => schema.edges ?? [] }),
    omissions: t.exposeStringList('omissions', { description: 'What could not be carried over.' }),
  }),
});

const CreateInput = builder.inputType('CreateSchemaInput', {
  description: 'A new schema.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'What process files will call it.' }),
    description: t.string({ description: 'What it is for.' }),
    blocks: t.field({ type: 'JSON', required: true, description: BLOCKS }),
    edges: t.field({ type: 'JSON', description: EDGES }),
  }),
});

const UpdateInput = builder.inputType('UpdateSchemaInput', {
  description: 'Changes to a schema. What is left out stays as it is.',
  fields: (t) => ({
    name: t.string({ description: 'Refused while a process uses it.' }),
    description: t.string({ description: 'What it is for.' }),
    blocks: t.field({ type: 'JSON', description: BLOCKS }),
    edges: t.field({ type: 'JSON', description: EDGES }),
    revision: t.int({ description: 'With this, the edit is refused if the schema is at another revision.' }),
  }),
});

builder.queryFields((t) => ({
  schema: t.field({
    ...needs('schema:read'),
    ...byId(SchemaType, findSchema),
    nullable: true,
    description: 'The schema with this id.',
  }),
  schemaByName: t.field({
    ...needs('schema:read'),
    type: SchemaType,
    nullable: true,
    description: 'The schema with this name.',
    args: { name: t.arg.string({ required: true }) },
    resolve: (_root, { name }, { platform, actor }) => findSchemaByName(platform, actor, name),
  }),
  schemas: t.field({
    ...needs('schema:read'),
    ...paged(SchemaType, listSchemas),
    description: "The organization's schemas, by name.",
  }),
  convertJsonSchema: t.field({
    ...needs('schema:read'),
    type: ConversionType,
    description: 'Turns a JSON Schema into what `createSchema` takes. It stores nothing.',
    args: { jsonSchema: t.arg({ type: 'JSON', required: true }) },
    resolve: (_root, { jsonSchema = null }) => fromJsonSchema(jsonSchema),
  }),
}));

builder.mutationFields((t) => ({
  createSchema: t.field({
    ...needs('schema:write'),
    ...withInput(SchemaType, CreateInput, createSchema),
    description: 'Adds a schema.',
  }),
  updateSchema: t.field({
    ...needs('schema:write'),
    ...byIdWithInput(SchemaType, UpdateInput, updateSchema),
    description: 'Edits a schema. Published processes keep their copies until they are published again.',
  }),
  deleteSchema: t.field({
    ...needs('schema:write'),
    ...byId(SchemaType, deleteSchema),
    description: 'Deletes a schema that no process uses.',
  }),
  republishProcess: t.field({
    ...needs('process:write'),
    ...byId(ProcessType, republishProcess),
    description:
      "Publishes a process's published file again, with its schemas as they are now. The draft stays.",
  }),
}));
