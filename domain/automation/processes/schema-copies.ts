import { inArray } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import type { SchemaCopies } from '@/db/schema/processes';
import { schemas } from '@/db/schema/schemas';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import type { Checks, Review } from '@/engine/compile/compile-process';
import { schemaOfNode, schemasNamedIn, withSchemas } from '@/formats/schemas/fields';
import { isObject, type Json } from '@/lib/json';
import type { Problem } from '@/model/problem';
import { plainName } from '@/model/process-file';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { checkFileSize, checkProcess } from './check';

/** The schemas that a file names, as they are now. A version keeps these, so that no later edit can reach it. */
export async function copySchemas(tx: Queries, file: Json): Promise<SchemaCopies> {
  checkFileSize(file);
  const names = schemasNamedIn(file, NODE_DEFINITIONS).filter((name) => plainName().safeParse(name).success);
  if (names.length === 0) return [];
  return tx
    .select({ name: schemas.name, content: schemas.content })
    .from(schemas)
    .where(inArray(schemas.name, names));
}

export function withCopies(file: Json, copies: SchemaCopies | null): Json {
  return withSchemas(file, NODE_DEFINITIONS, new Map(copies?.map(({ name, content }) => [name, content])));
}

function unknownNamesIn(file: Json): Problem[] {
  const nodes = isObject(file) && Array.isArray(file.nodes) ? file.nodes.filter(isObject) : [];
  return nodes.flatMap((node) => {
    const name = schemaOfNode(node, NODE_DEFINITIONS);
    if (typeof name !== 'string' || node.disabled) return [];
    const message = `There is no schema called "${name}"; add it on the Schemas page.`;
    return [{ node: String(node.id), field: 'config.schema', message }];
  });
}

/** What publishing says of a file with these copies. */
export function reviewWithCopies(file: Json, copies: SchemaCopies, checks?: Checks): Review {
  const filled = withCopies(file, copies);
  const review = checkProcess(filled, checks);
  const problems = review.process ? unknownNamesIn(filled) : [];
  return problems.length > 0 ? { problems, warnings: review.warnings } : review;
}

export function readCopies({ db }: DbContext, actor: Actor, file: Json): Promise<SchemaCopies> {
  return db.tenant(actor.organizationId, (tx) => copySchemas(tx, file));
}

/** What publishing would say in this organization. */
export async function checkWithSchemas(context: DbContext, actor: Actor, file: Json): Promise<Review> {
  return reviewWithCopies(file, await readCopies(context, actor, file));
}
