import { z } from 'zod';
import { describe, isObject, type Json, type JsonObject } from '@/lib/json';
import { suggest } from '@/lib/nearest';
import { StepError } from '@/model/errors';
import { formHints } from '@/model/form-hints';
import type { NodeCatalog } from '@/model/node-definition';
import { checkShape } from '@/model/problem';
import { plainName } from '@/model/process-file';
import { type Block, findBlock, type Schema } from '@/model/schema';
import { exampleOf } from './example';
import { schemaShape } from './shape';

/** The name of one of the organization's schemas, or a schema itself. Publishing turns the first into the second. */
export type SchemaOrName = string | Schema;

const schemaFields = new WeakSet<z.core.$ZodType>();

function checkSchemaOrName(given: unknown, context: z.RefinementCtx): void {
  const checked = checkShape<unknown>(isObject(given) ? schemaShape : plainName(), given);
  for (const { path, phrase } of 'faults' in checked ? checked.faults : [])
    context.addIssue({ code: 'custom', path: [...path], message: phrase, continue: false });
}

/** For a config's own field `schema`. `purpose` is a sentence. */
export function schemaField(purpose: string): z.ZodType<SchemaOrName, SchemaOrName> {
  const field = z
    .custom<SchemaOrName>()
    .superRefine(checkSchemaOrName)
    .describe(`${purpose} The name of a [schema](../guide/schemas.md), or one written out.`);
  formHints.add(field, { control: 'schema', description: purpose });
  schemaFields.add(field);
  return field;
}

/** The config fields of a node that checks one value against one block. Refine with `checkBlockChoice`. */
export function blockFields(purpose: string): {
  schema: z.ZodOptional<z.ZodType<SchemaOrName, SchemaOrName>>;
  block: z.ZodOptional<z.ZodString>;
} {
  const block = z.string().optional().describe("Which of the schema's blocks, if it has several.");
  formHints.add(block, { control: 'block' });
  return { schema: schemaField(purpose).optional(), block };
}

export interface BlockChoice {
  schema?: SchemaOrName | undefined;
  block?: string | undefined;
}

/** Why `findBlock` finds none. */
export function blockFault({ blocks }: Schema, name: string | undefined): string {
  if (name === undefined) return 'is required, as the schema has several blocks';
  const names = blocks.map((block) => block.name);
  return `cannot be ${describe(name)}, as the schema has no such block${suggest(name, names)}`;
}

export function checkBlockChoice({ schema, block }: BlockChoice, context: z.RefinementCtx): void {
  const refuse = (message: string): void => context.addIssue({ code: 'custom', path: ['block'], message });
  if (schema === undefined && block !== undefined) refuse('needs a schema');
  if (typeof schema === 'object' && !findBlock(schema, block)) refuse(blockFault(schema, block));
}

/** For a runner. A name is left only where no server has published the process. */
export function requireSchema(schema: SchemaOrName): Schema {
  if (typeof schema !== 'string') return schema;
  throw new StepError(
    'NEEDS_SERVER',
    `The schema "${schema}" is kept on a server; push the process there, or write the schema into the file.`,
  );
}

/** Undefined without a schema, or with only the name of one. */
export function chosenBlock({ schema, block }: BlockChoice): Block | undefined {
  return typeof schema === 'object' ? findBlock(schema, block) : undefined;
}

export function exampleOfChoice(choice: BlockChoice): Json | undefined {
  const block = chosenBlock(choice);
  return block && exampleOf(block);
}

function takesSchema(config: z.core.$ZodType | undefined): boolean {
  if (config instanceof z.ZodPipe) return takesSchema(config.in) || takesSchema(config.out);
  const field = config instanceof z.ZodObject ? config.shape.schema : undefined;
  return schemaFields.has(field instanceof z.ZodOptional ? field.unwrap() : field);
}

/** A node's `schema`. A draft need not be valid, so this reads what is there and never parses. */
export function schemaOfNode(node: Json, catalog: NodeCatalog): Json | undefined {
  if (!isObject(node) || !isObject(node.config) || node.config.schema === undefined) return undefined;
  const { schema } = node.config;
  if (!takesSchema(catalog.get(String(node.type))?.config)) return undefined;
  return typeof schema === 'string' ? schema.trim() : schema;
}

function nodesOf(file: Json): Json[] {
  return isObject(file) && Array.isArray(file.nodes) ? file.nodes : [];
}

export function schemasNamedIn(file: Json, catalog: NodeCatalog): string[] {
  const used = nodesOf(file).map((node) => schemaOfNode(node, catalog));
  return [...new Set(used.filter((schema) => typeof schema === 'string'))];
}

/** The file with each name of a schema replaced by that schema, where there is one. */
export function withSchemas(file: Json, catalog: NodeCatalog, schemas: ReadonlyMap<string, Schema>): Json {
  if (schemas.size === 0 || !isObject(file)) return file;
  const nodes = nodesOf(file).map((node) => {
    const name = schemaOfNode(node, catalog);
    const schema = typeof name === 'string' && schemas.get(name);
    return schema && isObject(node) ? { ...node, config: { ...(node.config as JsonObject), schema } } : node;
  });
  return { ...file, nodes };
}
