import { eq } from 'drizzle-orm';
import { schemas } from '@/db/schema/schemas';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { listAll } from '@/domain/kit/row-pages';
import { findRow, hasId, requireFound } from '@/domain/kit/rows';
import { plainName } from '@/model/process-file';

export type StoredSchema = typeof schemas.$inferSelect;

export function findSchema(context: DbContext, actor: Actor, id: string): Promise<StoredSchema | undefined> {
  return findRow(context, actor, schemas, hasId(schemas.id, id));
}

export async function findSchemaByName(
  context: DbContext,
  actor: Actor,
  given: string,
): Promise<StoredSchema | undefined> {
  const name = plainName().safeParse(given).data;
  return name === undefined ? undefined : findRow(context, actor, schemas, eq(schemas.name, name));
}

export async function requireSchema(context: DbContext, actor: Actor, id: string): Promise<StoredSchema> {
  return requireFound('schema', await findSchema(context, actor, id));
}

export const listSchemas = listAll(schemas, {
  key: 'name',
  isKey: (text) => plainName().safeParse(text).success,
});
