import { createHash } from 'node:crypto';
import { and, eq, sql } from 'drizzle-orm';
import { connections } from '@/db/schema/connections';
import type { AccessContext } from '@/domain/access/accounts/context';
import type { Person } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { Binding } from '@/domain/access/secrets/keyring';
import { hashToken, newToken } from '@/domain/access/secrets/tokens';
import type { DbContext } from '@/domain/kit/context';
import type { JsonObject } from '@/lib/json';
import { Redactor } from '@/lib/redaction/redactor';
import { Refusal, StepError } from '@/model/errors';
import { OAUTH_CALLBACK_PATH, type OAuthApp } from '@/model/oauth';
import { requestTokens } from '@/nodes/kit/connections/token-endpoint';
import type { ConnectionContext } from './context';
import { requireType, secretsOf } from './fields';
import { NO_GRANT } from './grants';
import { findConnection, requireConnection } from './queries';
import { type Connection, sealTokens, unsealFields } from './sealing';
import { accountNameOf, tryFields } from './testing';

type Consent = NonNullable<Connection['consent']>;

const CONSENT_MINUTES = 15;
const MAX_REASON_LENGTH = 300;

function verifierBinding({ id, organizationId }: Connection): Binding {
  return { organizationId, purpose: `consent ${id}` };
}

function requireApp({ name, type }: Connection, fields: JsonObject): OAuthApp {
  const app = requireType(type).oauth?.(fields);
  if (!app) throw new Refusal('BAD_INPUT', `The connection "${name}" is of a type that has no account.`);
  return app;
}

/** Gives the address of the provider's consent page. Only the session that asks can finish. */
export async function beginConsent(
  context: AccessContext,
  person: Person,
  id: string,
  origin: string,
): Promise<string> {
  const { db, keyring } = context;
  const connection = await requireConnection(context, person, id);
  const app = requireApp(connection, await unsealFields(keyring, connection));
  const state = `${id}.${newToken()}`;
  const verifier = newToken();
  const consent: Consent = {
    stateHash: hashToken(state),
    sessionId: person.session.id,
    sealedVerifier: await keyring.seal(verifier, verifierBinding(connection)),
    redirectUri: origin + OAUTH_CALLBACK_PATH,
    revision: connection.revision,
    expiresAt: Date.now() + CONSENT_MINUTES * 60_000,
  };
  await db.tenant(person.organizationId, (tx) =>
    tx.update(connections).set({ consent }).where(eq(connections.id, id)),
  );
  const url = new URL(app.authorizeUrl);
  url.search = new URLSearchParams({
    ...app.parameters,
    response_type: 'code',
    client_id: app.clientId,
    redirect_uri: consent.redirectUri,
    scope: app.scopes.join(' '),
    state,
    code_challenge: createHash('sha256').update(verifier).digest('base64url'),
    code_challenge_method: 'S256',
  }).toString();
  return url.href;
}

/** A state counts once. */
async function takeConsent(
  context: DbContext,
  person: Person,
  state: string,
): Promise<{ connection: Connection; consent: Consent }> {
  const refusal = new Refusal(
    'BAD_INPUT',
    'This sign-in has ended, or was begun in another browser or organization. Choose Connect again.',
  );
  const connection = await findConnection(context, person, state.split('.')[0] ?? '');
  const consent = connection?.consent;
  if (!connection || consent?.stateHash !== hashToken(state)) throw refusal;
  const isCurrent = consent.expiresAt > Date.now() && consent.revision === connection.revision;
  if (consent.sessionId !== person.session.id || !isCurrent) throw refusal;
  const taken = await context.db.tenant(person.organizationId, (tx) =>
    tx
      .update(connections)
      .set({ consent: null })
      .where(and(eq(connections.id, connection.id), eq(connections.consent, consent)))
      .returning({ id: connections.id }),
  );
  if (taken.length === 0) throw refusal;
  return { connection, consent };
}

interface Answer {
  state: string;
  code?: string | null | undefined;
  error?: string | null | undefined;
}

/** Takes what the provider sent the browser back with. A failure leaves the former account as it was. */
export async function finishConsent(
  context: ConnectionContext,
  person: Person,
  { state, code, error }: Answer,
): Promise<Connection> {
  const { db, keyring, services } = context;
  const { connection, consent } = await takeConsent(context, person, state);
  if (!code)
    throw new Refusal(
      'BAD_INPUT',
      `Access was not given: ${error?.slice(0, MAX_REASON_LENGTH) || 'no code came back'}`,
    );
  const type = requireType(connection.type);
  const fields = await unsealFields(keyring, connection);
  const secrets = secretsOf(type, fields);
  const tokens = await requestTokens(services.network, requireApp(connection, fields), {
    grant_type: 'authorization_code',
    code,
    redirect_uri: consent.redirectUri,
    code_verifier: await keyring.open(consent.sealedVerifier, verifierBinding(connection)),
  }).catch((fault: unknown) => {
    throw fault instanceof StepError
      ? new Refusal('BAD_INPUT', new Redactor(secrets).message(fault.message))
      : fault;
  });

  const account = { accessToken: async () => tokens.accessToken, secrets: [...secrets, tokens.accessToken] };
  const lastTest = await tryFields(context, type, fields, account);
  const accountName = lastTest.ok ? await accountNameOf(context, type, fields, account) : null;
  const grant = await sealTokens(keyring, connection, tokens);
  return db.tenant(person.organizationId, async (tx) => {
    const [connected] = await tx
      .update(connections)
      .set({
        ...NO_GRANT,
        grant,
        accountName,
        lastTest,
        revision: consent.revision + 1,
        updatedAt: sql`now()`,
      })
      .where(and(eq(connections.id, connection.id), eq(connections.revision, consent.revision)))
      .returning();
    if (!connected)
      throw new Refusal('CONFLICT', 'Someone has just changed this connection; connect it again.');
    await recordAudit(tx, person, {
      action: 'connection.connected',
      subject: connection.name,
      details: { account: accountName },
    });
    await context.references.onConnectionChange(tx, connection.name);
    return connected;
  });
}
