import { and, eq, sql } from 'drizzle-orm';
import { z } from 'zod';
import { schemas } from '@/db/schema/schemas';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { insertRow } from '@/domain/kit/rows';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { validated } from '@/domain/kit/validate';
import type { References } from '@/domain/resources/references';
import { MAX_DESCRIPTION_LENGTH, schemaShape } from '@/formats/schemas/shape';
import type { Json } from '@/lib/json';
import { isLargerThan } from '@/lib/json-text';
import { Refusal } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { checkShape, formatPath } from '@/model/problem';
import { plainName } from '@/model/process-file';
import type { Schema } from '@/model/schema';
import { requireSchema, type StoredSchema } from './queries';

interface SchemaContext extends DbContext {
  references: References;
}

interface Edit {
  name?: string | null | undefined;
  description?: string | null | undefined;
  blocks?: Json | undefined;
  edges?: Json | undefined;
}

const heading = z.object({
  name: plainName(),
  description: z
    .string()
    .max(MAX_DESCRIPTION_LENGTH)
    .regex(/^[^\0]*$/, 'must not hold a NUL character'),
});

function validContent(blocks: Json, edges: Json): Schema {
  if (isLargerThan({ blocks, edges }, LIMITS.schemaBytes))
    throw new Refusal('TOO_LARGE', `The schema is larger than the limit of ${LIMITS.schemaBytes / 1000} kB.`);
  const checked = checkShape(schemaShape, { blocks, edges });
  if ('value' in checked) return checked.value;
  const [{ path = [], phrase = '' } = {}] = checked.faults;
  throw new Refusal('BAD_INPUT', `The schema's ${formatPath(path)} ${phrase}`);
}

function columnsOf(
  edit: Edit,
  before?: StoredSchema,
): Pick<StoredSchema, 'name' | 'description' | 'content'> {
  return {
    ...validated(heading, {
      name: edit.name ?? before?.name,
      description: edit.description ?? before?.description ?? '',
    }),
    content: validContent(
      edit.blocks ?? before?.content.blocks ?? [],
      edit.edges ?? before?.content.edges ?? [],
    ),
  };
}

export async function createSchema({ db }: DbContext, actor: Actor, input: Edit): Promise<StoredSchema> {
  const { organizationId } = actor;
  const columns = columnsOf(input);
  return db
    .tenant(organizationId, async (tx) => {
      const created = await insertRow(tx, schemas, { ...columns, organizationId });
      await recordAudit(tx, actor, { action: 'schema.created', subject: columns.name });
      return created;
    })
    .catch(refuseTakenName('schema', columns.name));
}

/** With a `revision`, only if the schema is still at that one. No published process changes. */
export async function updateSchema(
  context: SchemaContext,
  actor: Actor,
  id: string,
  edit: Edit & { revision?: number | null | undefined },
): Promise<StoredSchema> {
  const before = await requireSchema(context, actor, id);
  const columns = columnsOf(edit, before);
  const isRenamed = columns.name !== before.name;
  return context.db
    .tenant(actor.organizationId, async (tx) => {
      const [updated] = await tx
        .update(schemas)
        .set({ ...columns, revision: before.revision + 1, updatedAt: sql`now()` })
        .where(and(eq(schemas.id, id), eq(schemas.revision, before.revision)))
        .returning();
      if (!updated || (edit.revision ?? before.revision) !== before.revision)
        throw new Refusal(
          'CONFLICT',
          'Someone else has changed this schema since you read it, so nothing was saved.',
        );
      if (isRenamed)
        await context.references.onRename(tx, actor, { kind: 'schema', name: before.name }, columns.name);
      const details = { revision: updated.revision, ...(isRenamed && { formerName: before.name }) };
      await recordAudit(tx, actor, { action: 'schema.updated', subject: columns.name, details });
      return updated;
    })
    .catch(refuseTakenName('schema', columns.name));
}

export async function deleteSchema(context: SchemaContext, actor: Actor, id: string): Promise<StoredSchema> {
  const schema = await requireSchema(context, actor, id);
  await context.db.tenant(actor.organizationId, async (tx) => {
    const [deleted] = await tx.delete(schemas).where(eq(schemas.id, id)).returning({ name: schemas.name });
    if (!deleted) return;
    await context.references.onDelete(tx, actor, { kind: 'schema', name: deleted.name });
    await recordAudit(tx, actor, { action: 'schema.deleted', subject: deleted.name });
  });
  return schema;
}
