import { and, eq, sql } from 'drizzle-orm';
import { z } from 'zod';
import { connections } from '@/db/schema/connections';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import { insertRow } from '@/domain/kit/rows';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { refuseField, validated } from '@/domain/kit/validate';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import type { ConnectionType } from '@/model/connection-type';
import { Refusal } from '@/model/errors';
import { plainName } from '@/model/process-file';
import type { ConnectionContext } from './context';
import { changedNames, movedField, requireType, resolveFields, secretNamesOf } from './fields';
import { NO_GRANT } from './grants';
import { requireConnection } from './queries';
import { type Connection, sealFields, unsealFields } from './sealing';
import { accountFor, type TestOutcome, tryFields } from './testing';

interface Edit {
  name?: string | null | undefined;
  fields?: Json | undefined;
  isActive?: boolean | null | undefined;
  skipTest?: boolean | null | undefined;
}

function validName(name: unknown): string {
  return validated(z.object({ name: plainName() }), { name }).name;
}

/** Null where there is nothing to test until an account is connected. */
async function passedTest(
  context: ConnectionContext,
  type: ConnectionType,
  fields: JsonObject,
  stored?: Connection,
): Promise<TestOutcome | null> {
  const account = stored && !stored.grantFault ? accountFor(context, stored, fields) : undefined;
  if (type.oauth && !account) return null;
  const outcome = await tryFields(context, type, fields, account);
  if (outcome.ok) return outcome;
  refuseField('skipTest', `The test failed, so nothing was saved. ${outcome.message}`);
}

export async function createConnection(
  context: ConnectionContext,
  actor: Actor,
  input: Edit & { type: string },
): Promise<Connection> {
  const name = validName(input.name);
  const type = requireType(input.type);
  const fields = resolveFields(type, input.fields ?? {});
  const address = { id: crypto.randomUUID(), organizationId: actor.organizationId };
  const row = {
    ...address,
    name,
    type: type.type,
    isActive: input.isActive ?? true,
    lastTest: input.skipTest ? null : await passedTest(context, type, fields),
    ...(await sealFields(context.keyring, address, type, fields)),
  };
  return context.db
    .tenant(actor.organizationId, async (tx) => {
      const created = await insertRow(tx, connections, row);
      const details = { type: type.type, leadsTo: type.summary(row.settings), tested: row.lastTest !== null };
      await recordAudit(tx, actor, { action: 'connection.created', subject: name, details });
      await context.references.onConnectionChange(tx, name);
      return created;
    })
    .catch(refuseTakenName('connection', name));
}

/** The columns that an edit of the fields changes, and what the audit log says of it. */
async function editFields(
  context: ConnectionContext,
  connection: Connection,
  { fields: given, skipTest }: Edit,
): Promise<{ columns?: Partial<Connection>; details?: JsonObject }> {
  if (given === undefined || given === null) return {};
  const type = requireType(connection.type);
  // Secrets that are all replaced are not opened, so a connection whose key is lost can still be mended.
  const replacesAll = isObject(given) && secretNamesOf(type).every((name) => name in given);
  const stored = replacesAll ? connection.settings : await unsealFields(context.keyring, connection);
  const fields = resolveFields(type, given, stored);
  const changed = changedNames(type, stored, fields);
  if (changed.length === 0) return {};
  const lastTest = skipTest ? null : await passedTest(context, type, fields, connection);
  const sealed = await sealFields(context.keyring, connection, type, fields);
  return {
    columns: { ...sealed, lastTest, ...(movedField(type, stored, fields) && NO_GRANT) },
    details: { fields: changed, leadsTo: type.summary(sealed.settings), tested: lastTest !== null },
  };
}

export async function updateConnection(
  context: ConnectionContext,
  actor: Actor,
  id: string,
  edit: Edit,
): Promise<Connection> {
  const before = await requireConnection(context, actor, id);
  const name = validName(edit.name ?? before.name);
  const isActive = edit.isActive ?? before.isActive;
  const { columns, details: ofFields } = await editFields(context, before, edit);
  const details = {
    ...ofFields,
    ...(name !== before.name && { formerName: before.name }),
    ...(isActive !== before.isActive && { isActive }),
  };
  if (Object.keys(details).length === 0) return before;
  return context.db
    .tenant(actor.organizationId, async (tx) => {
      if (name !== before.name)
        await context.references.onRename(tx, actor, { kind: 'connection', name: before.name }, name);
      const [updated] = await tx
        .update(connections)
        .set({ ...columns, name, isActive, revision: before.revision + 1, updatedAt: sql`now()` })
        .where(and(eq(connections.id, id), eq(connections.revision, before.revision)))
        .returning();
      if (!updated)
        throw new Refusal('CONFLICT', 'Someone else has just changed this connection; read it again.');
      await recordAudit(tx, actor, { action: 'connection.updated', subject: name, details });
      await context.references.onConnectionChange(tx, name);
      return updated;
    })
    .catch(refuseTakenName('connection', name));
}

export async function deleteConnection(
  context: ConnectionContext,
  actor: Actor,
  id: string,
): Promise<Connection> {
  const connection = await requireConnection(context, actor, id);
  await context.db.tenant(actor.organizationId, async (tx) => {
    const [deleted] = await tx.delete(connections).where(eq(connections.id, id)).returning();
    if (!deleted) return;
    await context.references.onDelete(tx, actor, { kind: 'connection', name: deleted.name });
    await recordAudit(tx, actor, { action: 'connection.deleted', subject: deleted.name });
  });
  return connection;
}
