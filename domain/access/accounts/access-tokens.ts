import { createHmac } from 'node:crypto';
import { and, eq, gt, isNull } from 'drizzle-orm';
import { errors, jwtVerify, SignJWT } from 'jose';
import type { Queries } from '@/db/database';
import { sessions, users } from '@/db/schema/identity';
import { refreshTokens } from '@/db/schema/sign-in';
import { system, systemTransaction } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { Refusal } from '@/model/errors';
import type { Person, Source } from '../actor';
import { recordAudit } from '../audit/record';
import { hashToken, newToken } from '../secrets/tokens';
import type { AccessContext } from './context';
import { actorOfSession, type Session } from './sessions';
import { type Credentials, signIn } from './sign-in';

export const ACCESS_TOKEN_SECONDS = 15 * 60;

export interface Tokens {
  accessToken: string;
  refreshToken: string;
}

/** What tokens are made and checked with. */
export interface TokenRequest {
  signingKey: Uint8Array;
  from: Source;
}

export function signingKeyOf(secret: string): Uint8Array {
  return createHmac('sha256', secret).update('access tokens').digest();
}

export function isAccessToken(text: string): boolean {
  return text.split('.').length === 3;
}

/** It names its session and holds no rights, which are read for each request. */
export function signAccessToken(
  signingKey: Uint8Array,
  { id, userId, organizationId }: Pick<Session, 'id' | 'userId' | 'organizationId'>,
): Promise<string> {
  return new SignJWT({ sid: id, org: organizationId })
    .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
    .setSubject(userId)
    .setIssuedAt()
    .setExpirationTime(`${ACCESS_TOKEN_SECONDS}s`)
    .sign(signingKey);
}

export async function actorOfAccessToken(
  context: DbContext,
  token: string,
  { signingKey, from }: TokenRequest,
): Promise<Person> {
  const { payload } = await jwtVerify<{ sid: string; org: string }>(token, signingKey, {
    algorithms: ['HS256'],
  }).catch((error: unknown) => {
    const fault = error instanceof errors.JWTExpired ? 'has expired; refresh it' : 'is not valid';
    throw new Refusal('UNAUTHENTICATED', `This access token ${fault}.`);
  });
  const person = await actorOfSession(context, payload.sid, from);
  if (!person)
    throw new Refusal('UNAUTHENTICATED', 'The session of this access token has ended; sign in again.');
  // Or a program that still holds it would act in an organization that it does not expect.
  if (person.organizationId !== payload.org)
    throw new Refusal(
      'UNAUTHENTICATED',
      'This access token is from before a switch of organization; use the new one.',
    );
  return person;
}

async function issueTokens(tx: Queries, signingKey: Uint8Array, session: Session): Promise<Tokens> {
  const refreshToken = `mrr_${newToken()}`;
  await tx.insert(refreshTokens).values({ hash: hashToken(refreshToken), sessionId: session.id });
  return { accessToken: await signAccessToken(signingKey, session), refreshToken };
}

export async function signInForTokens(
  context: AccessContext,
  credentials: Credentials,
  { signingKey, from }: TokenRequest,
): Promise<Tokens> {
  const session = await signIn(context, credentials, 'api', from);
  return system(context.db, (queries) => issueTokens(queries, signingKey, session));
}

/** A second use means that two parties hold the token. We cannot tell which is the thief, so the session ends. */
export async function rotateTokens(
  { db }: DbContext,
  refreshToken: string,
  { signingKey, from }: TokenRequest,
): Promise<Tokens> {
  const isGiven = eq(refreshTokens.hash, hashToken(refreshToken));
  const tokens = await systemTransaction(db, async (tx) => {
    const [found] = await tx
      .select({ session: sessions, user: { id: users.id, email: users.email } })
      .from(refreshTokens)
      .innerJoin(sessions, eq(sessions.id, refreshTokens.sessionId))
      .innerJoin(users, eq(users.id, sessions.userId))
      .where(and(isGiven, gt(sessions.expiresAt, new Date())))
      .for('update', { of: sessions });
    if (!found)
      throw new Refusal(
        'UNAUTHENTICATED',
        'This refresh token is not known, or its session has ended; sign in again.',
      );

    const { session, user } = found;
    const [spent] = await tx
      .update(refreshTokens)
      .set({ usedAt: new Date() })
      .where(and(isGiven, isNull(refreshTokens.usedAt)))
      .returning();
    if (spent) return issueTokens(tx, signingKey, session);
    await tx.delete(sessions).where(eq(sessions.id, session.id));
    await recordAudit(
      tx,
      { organizationId: session.organizationId, user, from },
      { action: 'session.token_reused', subject: user.email },
    );
    return undefined;
  });
  if (!tokens)
    throw new Refusal(
      'UNAUTHENTICATED',
      'This refresh token was used before, so its session has been ended; sign in again.',
    );
  return tokens;
}
