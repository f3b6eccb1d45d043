import { eq } from 'drizzle-orm';
import { connections } from '@/db/schema/connections';
import type { OpenConnection } from '@/model/connection-type';
import { Refusal, StepError } from '@/model/errors';
import type { Platform } from '../platform';
import { requireType, secretsOf } from './fields';
import { unsealFields } from './sealing';

/** Read afresh for every attempt, so that a new secret or a switch-off holds from the next one. */
export async function openForRunner(
  { db, keyring }: Platform,
  organizationId: string,
  name: string,
  types: readonly string[],
): Promise<OpenConnection> {
  const refusal = (reason: string): StepError =>
    new StepError('CONNECTION', `The connection "${name}" ${reason}`);
  const [connection] = await db.tenant(organizationId, (tx) =>
    tx.select().from(connections).where(eq(connections.name, name)),
  );
  if (!connection) throw refusal('does not exist; add it under Settings, Connections.');
  const { id, revision, type, isActive } = connection;
  if (!isActive) throw refusal('is switched off; switch it on under Settings, Connections.');
  if (!types.includes(type))
    throw refusal(`is of the type ${type}, and this node takes ${types.join(', ')}.`);
  const fields = await unsealFields(keyring, connection).catch((error: unknown) => {
    throw error instanceof Refusal ? refusal(`cannot be opened. ${error.message}`) : error;
  });
  return { id, revision, name, type, fields, secrets: secretsOf(requireType(type), fields) };
}
