import { eq, gt } from 'drizzle-orm';
import { schemas } from '@/db/schema/schemas';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { isUuid } from '@/domain/kit/validate';
import { schemaName } from '@/formats/schemas/fields';
import { Refusal } from '@/model/errors';

export type StoredSchema = typeof schemas.$inferSelect;

export async function findSchema({ db }: DbContext, actor: Actor, id: string): Promise<StoredSchema | null> {
  if (!isUuid(id)) return null;
  const [found] = await db.tenant(actor.organizationId, (tx) =>
    tx.select().from(schemas).where(eq(schemas.id, id)),
  );
  return found ?? null;
}

export async function findSchemaByName(
  { db }: DbContext,
  actor: Actor,
  given: string,
): Promise<StoredSchema | null> {
  const name = schemaName().safeParse(given).data;
  if (name === undefined) return null;
  const [found] = await db.tenant(actor.organizationId, (tx) =>
    tx.select().from(schemas).where(eq(schemas.name, name)),
  );
  return found ?? null;
}

export async function requireSchema(platform: DbContext, actor: Actor, id: string): Promise<StoredSchema> {
  const schema = await findSchema(platform, actor, id);
  if (!schema) throw new Refusal('NOT_FOUND', 'There is no schema with this id in your organization.');
  return schema;
}

/** By name. */
export function listSchemas(
  { db }: DbContext,
  actor: Actor,
  request: PageRequest,
): Promise<Page<StoredSchema>> {
  return readPage(request, {
    read: (afterName, limit) =>
      db.tenant(actor.organizationId, (tx) =>
        tx
          .select()
          .from(schemas)
          .where(afterName ? gt(schemas.name, afterName) : undefined)
          .orderBy(schemas.name)
          .limit(limit),
      ),
    keyOf: ({ name }) => name,
    isKey: (text) => schemaName().safeParse(text).success,
    count: () => db.tenant(actor.organizationId, (tx) => tx.$count(schemas)),
  });
}
