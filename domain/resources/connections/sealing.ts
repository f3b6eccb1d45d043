import type { connections } from '@/db/schema/connections';
import type { Binding, Keyring } from '@/domain/access/secrets/keyring';
import type { JsonObject } from '@/lib/json';
import type { ConnectionType } from '@/model/connection-type';
import type { Tokens } from '@/nodes/kit/connections/token-endpoint';
import { secretNamesOf } from './fields';

export type Connection = typeof connections.$inferSelect;

type Address = Pick<Connection, 'id' | 'organizationId'>;

/** Four characters of anything shorter would be too much of it. */
const MIN_LENGTH_WITH_LAST_FOUR = 16;

function bindingOf({ id, organizationId }: Address): Binding {
  return { organizationId, purpose: `connection ${id}` };
}

function lastFourOf(secret: string): string | null {
  return secret.length >= MIN_LENGTH_WITH_LAST_FOUR ? secret.slice(-4) : null;
}

export async function sealFields(
  keyring: Keyring,
  address: Address,
  type: ConnectionType,
  fields: JsonObject,
): Promise<Pick<Connection, 'settings' | 'sealed' | 'lastFours'>> {
  const secretNames = secretNamesOf(type);
  const { secrets = [], settings = [] } = Object.groupBy(Object.entries(fields), ([name]) =>
    secretNames.includes(name) ? 'secrets' : 'settings',
  );
  return {
    settings: Object.fromEntries(settings),
    sealed: await keyring.seal(JSON.stringify(Object.fromEntries(secrets)), bindingOf(address)),
    lastFours: Object.fromEntries(secrets.map(([name, secret]) => [name, lastFourOf(String(secret))])),
  };
}

export async function unsealFields(keyring: Keyring, connection: Connection): Promise<JsonObject> {
  return {
    ...connection.settings,
    ...JSON.parse(await keyring.open(connection.sealed, bindingOf(connection))),
  };
}

function grantBindingOf({ id, organizationId }: Address): Binding {
  return { organizationId, purpose: `grant ${id}` };
}

export function sealTokens(keyring: Keyring, address: Address, tokens: Tokens): Promise<string> {
  return keyring.seal(JSON.stringify(tokens), grantBindingOf(address));
}

export async function unsealTokens(keyring: Keyring, address: Address, grant: string): Promise<Tokens> {
  return JSON.parse(await keyring.open(grant, grantBindingOf(address)));
}
