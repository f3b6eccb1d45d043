import { and, eq } from 'drizzle-orm';
import { connections } from '@/db/schema/connections';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import { unlessAborted } from '@/lib/abort';
import type { Json, JsonObject } from '@/lib/json';
import { Redactor } from '@/lib/redaction/redactor';
import type { ConnectionType } from '@/model/connection-type';
import { messageOf, Refusal } from '@/model/errors';
import type { AccessToken } from '@/model/oauth';
import { CONNECTION_TESTERS } from '@/nodes/runners';
import type { ConnectionContext } from './context';
import { changedNames, movedField, requireType, resolveFields, secretsOf } from './fields';
import { accessTokenOf } from './grants';
import { requireConnection } from './queries';
import { type Connection, unsealFields } from './sealing';

export type TestOutcome = NonNullable<Connection['lastTest']>;

const TIMEOUT_SECONDS = 15;
const MAX_MESSAGE_LENGTH = 500;

interface Account {
  accessToken?: AccessToken | undefined;
  secrets: string[];
}

/** The stored account, as far as a test of these fields may use it. Undefined if there is none, or they lead elsewhere. */
export function accountFor(
  context: ConnectionContext,
  connection: Connection,
  fields: JsonObject,
): Account | undefined {
  const type = requireType(connection.type);
  if (!connection.grant || movedField(type, connection.settings, fields)) return undefined;
  const secrets = secretsOf(type, fields);
  return { secrets, accessToken: accessTokenOf(context, connection, fields, secrets) };
}

export async function accountNameOf(
  { services: { network, singletons } }: ConnectionContext,
  type: ConnectionType,
  fields: JsonObject,
  account: Account,
): Promise<string | null> {
  const context = {
    fields,
    network,
    singletons,
    signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000),
    ...account,
  };
  // The name is only shown, so an account whose name cannot be read is connected all the same.
  const name = await CONNECTION_TESTERS.get(type.type)
    ?.accountName?.(context)
    .catch(() => null);
  return name?.replaceAll('\0', '').slice(0, MAX_MESSAGE_LENGTH) ?? null;
}

export async function tryFields(
  { services: { network, singletons } }: ConnectionContext,
  type: ConnectionType,
  fields: JsonObject,
  { accessToken, secrets }: Account = { secrets: secretsOf(type, fields) },
): Promise<TestOutcome> {
  if (type.oauth && !accessToken)
    return { ok: false, message: 'Save it and connect an account first.', at: new Date().toISOString() };
  const tester = CONNECTION_TESTERS.get(type.type);
  if (!tester) throw new Error(`No tester is registered for "${type.type}".`);
  const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  const testing = tester.test({ fields, network, singletons, signal, accessToken, secrets });
  const { ok, message } = await unlessAborted(testing, signal).then(
    (said) => ({ ok: true, message: said }),
    (error: unknown) => ({
      ok: false,
      message: signal.aborted ? `No answer came in ${TIMEOUT_SECONDS} s.` : messageOf(error),
    }),
  );
  return {
    ok,
    message: new Redactor(secrets).message(message).slice(0, MAX_MESSAGE_LENGTH),
    at: new Date().toISOString(),
  };
}

interface TestRequest {
  id?: string | null | undefined;
  type?: string | null | undefined;
  fields?: Json | undefined;
}

/** Tests a stored connection, an edit of one, or a new one. Only the first is remembered. */
export async function testConnection(
  context: ConnectionContext,
  actor: Actor,
  { id, type: typeName, fields: given }: TestRequest,
): Promise<TestOutcome> {
  if (!id) {
    if (!typeName) throw new Refusal('BAD_INPUT', 'Give the "id" of a connection, or a "type" and "fields".');
    const type = requireType(typeName);
    return tryFields(context, type, resolveFields(type, given ?? {}));
  }
  const connection = await requireConnection(context, actor, id);
  const type = requireType(connection.type);
  const stored = await unsealFields(context.keyring, connection);
  const fields = resolveFields(type, given ?? {}, stored);
  const lastTest = await tryFields(context, type, fields, accountFor(context, connection, fields));
  await context.db.tenant(actor.organizationId, async (tx) => {
    if (changedNames(type, stored, fields).length === 0)
      await tx
        .update(connections)
        .set({ lastTest })
        .where(and(eq(connections.id, id), eq(connections.revision, connection.revision)));
    await recordAudit(tx, actor, {
      action: 'connection.tested',
      subject: connection.name,
      details: { ok: lastTest.ok },
    });
  });
  return lastTest;
}
