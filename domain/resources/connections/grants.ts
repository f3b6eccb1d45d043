import { setTimeout as sleep } from 'node:timers/promises';
import { and, eq, isNull, lt, or, sql } from 'drizzle-orm';
import { connections } from '@/db/schema/connections';
import { untimed } from '@/domain/kit/outage';
import { findRow } from '@/domain/kit/rows';
import type { JsonObject } from '@/lib/json';
import { Redactor } from '@/lib/redaction/redactor';
import { StepError } from '@/model/errors';
import type { AccessToken, OAuthApp } from '@/model/oauth';
import { GrantRefused, requestTokens, type Tokens } from '@/nodes/kit/connections/token-endpoint';
import type { ConnectionContext } from './context';
import { movedField, requireType } from './fields';
import { type Connection, sealTokens, unsealTokens } from './sealing';

/** Longer than a token request may take, so it runs out only when its holder has died. */
const LEASE_SECONDS = 40;
const LOOK_AGAIN_MS = 100;

function needsPerson({ name, grantFault }: Connection): StepError {
  return new StepError(
    'CONNECTION',
    grantFault
      ? `The connection "${name}" has lost its account; reconnect it under Settings, Connections. ${grantFault}`
      : `The connection "${name}" has no account yet; connect one under Settings, Connections.`,
  );
}

/** The stored tokens of one connection, for one step, test or poll. */
class Grant {
  constructor(
    private readonly context: ConnectionContext,
    private connection: Connection,
    private readonly fields: JsonObject,
    private readonly app: OAuthApp,
    private readonly secrets: string[],
  ) {}

  async accessToken(rejected: string | undefined, signal: AbortSignal | undefined): Promise<string> {
    for (;;) {
      const { connection } = this;
      const { grant } = connection;
      if (!grant || connection.grantFault) throw needsPerson(connection);
      const tokens = this.noted(await unsealTokens(this.context.keyring, connection, grant));
      if (tokens.accessToken !== rejected && tokens.renewAt > Date.now()) return tokens.accessToken;
      if (await untimed(signal, () => this.takeLease(grant))) return this.refresh(grant, tokens, signal);
      await sleep(LOOK_AGAIN_MS);
      await untimed(signal, () => this.readAgain());
    }
  }

  private noted(tokens: Tokens): Tokens {
    for (const token of [tokens.accessToken, tokens.refreshToken])
      if (token && !this.secrets.includes(token)) this.secrets.push(token);
    return tokens;
  }

  /** Tokens that were given after an edit must not go to the addresses from before it. */
  private async readAgain(): Promise<void> {
    const { id, name, type } = this.connection;
    const found = await findRow(this.context, this.connection, connections, eq(connections.id, id));
    if (!found || movedField(requireType(type), found.settings, this.fields))
      throw new StepError('CONNECTION', `The connection "${name}" has just been changed.`, {
        retryable: true,
      });
    this.connection = found;
  }

  /** A lease and not a lock, so that a slow provider holds none of the database's connections. */
  private async takeLease(grant: string): Promise<boolean> {
    const { id, organizationId } = this.connection;
    const isFree = or(isNull(connections.refreshingUntil), lt(connections.refreshingUntil, sql`now()`));
    const taken = await this.context.db.tenant(organizationId, (tx) =>
      tx
        .update(connections)
        .set({ refreshingUntil: sql`now() + make_interval(secs => ${LEASE_SECONDS})` })
        .where(
          and(eq(connections.id, id), eq(connections.grant, grant), isNull(connections.grantFault), isFree),
        )
        .returning({ id: connections.id }),
    );
    return taken.length > 0;
  }

  /** Changes nothing if someone has reconnected meanwhile. */
  private async endLease(grant: string, columns: Partial<Connection>): Promise<void> {
    const { id, organizationId } = this.connection;
    await this.context.db.tenant(organizationId, (tx) =>
      tx
        .update(connections)
        .set({ ...columns, refreshingUntil: null })
        .where(and(eq(connections.id, id), eq(connections.grant, grant))),
    );
    this.connection = { ...this.connection, ...columns };
  }

  private async refresh(
    grant: string,
    { refreshToken }: Tokens,
    signal: AbortSignal | undefined,
  ): Promise<string> {
    const { services, keyring } = this.context;
    let fresh: Tokens;
    try {
      if (!refreshToken) throw new GrantRefused('CONNECTION', 'The provider gave no refresh token.');
      const request = { grant_type: 'refresh_token', refresh_token: refreshToken };
      fresh = this.noted(await requestTokens(services.network, this.app, request));
    } catch (error) {
      const grantFault = error instanceof GrantRefused && new Redactor(this.secrets).message(error.message);
      await untimed(signal, () => this.endLease(grant, grantFault ? { grantFault } : {}));
      throw grantFault ? needsPerson(this.connection) : error;
    }
    const tokens = { ...fresh, refreshToken: fresh.refreshToken ?? refreshToken };
    const sealed = await sealTokens(keyring, this.connection, tokens);
    // The provider may have ended the old refresh token, so the new one must outlast an outage.
    await untimed(signal, () => this.endLease(grant, { grant: sealed }));
    return fresh.accessToken;
  }
}

/** Undefined for a type that has no account. Each token that it meets is added to `secrets`. */
export function accessTokenOf(
  context: ConnectionContext,
  connection: Connection,
  fields: JsonObject,
  secrets: string[],
): AccessToken | undefined {
  const app = requireType(connection.type).oauth?.(fields);
  const grant = app && new Grant(context, connection, fields, app, secrets);
  return grant && ((rejected, signal) => grant.accessToken(rejected, signal));
}

export type AccountState = 'NOT_CONNECTED' | 'CONNECTED' | 'NEEDS_RECONNECT';

export function accountStateOf({ type, grant, grantFault }: Connection): AccountState | null {
  if (!requireType(type).oauth) return null;
  if (!grant) return 'NOT_CONNECTED';
  return grantFault ? 'NEEDS_RECONNECT' : 'CONNECTED';
}

export const NO_GRANT = {
  grant: null,
  grantFault: null,
  refreshingUntil: null,
  accountName: null,
  consent: null,
} satisfies Partial<Connection>;
