import { eq } from 'drizzle-orm';
import { connections } from '@/db/schema/connections';
import { throwToStep } from '@/domain/kit/outage';
import { findRow } from '@/domain/kit/rows';
import type { OpenConnection } from '@/model/connection-type';
import { Refusal, StepError } from '@/model/errors';
import type { AccessToken } from '@/model/oauth';
import type { ConnectionContext } from './context';
import { requireType, secretsOf } from './fields';
import { accessTokenOf } from './grants';
import { unsealFields } from './sealing';

/** Read afresh for every attempt, so that a new secret or a switch-off holds from the next one. */
export async function openForRunner(
  context: ConnectionContext,
  organizationId: string,
  name: string,
  types: readonly string[],
): Promise<OpenConnection> {
  const refusal = (reason: string): StepError =>
    new StepError('CONNECTION', `The connection "${name}" ${reason}`);
  const connection = await findRow(context, { organizationId }, connections, eq(connections.name, name));
  if (!connection) throw refusal('does not exist; add it under Settings, Connections.');
  const { id, revision, type, isActive } = connection;
  if (!isActive) throw refusal('is switched off; switch it on under Settings, Connections.');
  if (!types.includes(type))
    throw refusal(`is of the type ${type}, and this node takes ${types.join(', ')}.`);
  const fields = await unsealFields(context.keyring, connection).catch((error: unknown) => {
    throw error instanceof Refusal ? refusal(`cannot be opened. ${error.message}`) : error;
  });
  const secrets = secretsOf(requireType(type), fields);
  const stored = accessTokenOf(context, connection, fields, secrets);
  const accessToken: AccessToken | undefined =
    stored &&
    ((rejected, signal) =>
      stored(rejected, signal).catch((error: unknown) => {
        if (error instanceof Refusal) throw refusal('has tokens that cannot be decrypted; reconnect it.');
        return throwToStep(error);
      }));
  return { id, revision, name, type, fields, secrets, sent: [], accessToken };
}
