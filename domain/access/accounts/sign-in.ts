import { and, desc, eq, lt, sql } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import { memberships, sessions, users } from '@/db/schema/identity';
import { system, systemTransaction } from '@/db/system';
import { insertRow } from '@/domain/kit/rows';
import { Refusal } from '@/model/errors';
import type { Source } from '../actor';
import { recordAccountAudit, recordAudit } from '../audit/record';
import { type Account, findAccount } from './accounts';
import type { AccessContext } from './context';
import { emailAddress, verifyPassword } from './passwords';
import { spendCode } from './second-factor';
import { SESSION_SECONDS, type Session } from './sessions';
import { type Counter, networkOf, throttled } from './throttle';

export interface Credentials {
  email: string;
  password: string;
  /** From the authenticator, or a backup code. */
  code?: string | null | undefined;
  /** Without it, the organization that was used last. */
  organizationId?: string | null | undefined;
}

const WRONG = 'The email address or the password is wrong.';

/** An unknown address takes the same steps as a wrong password, and gets the same answers. */
async function identify(
  context: AccessContext,
  { password, code, ...given }: Credentials,
  from: Source,
): Promise<Account> {
  const { db } = context;
  const email = emailAddress.safeParse(given.email).data ?? '';
  const noteFailure = (reason: string): Promise<void> =>
    system(db, (queries) =>
      recordAccountAudit(queries, { email, from }, { action: 'sign_in.failed', details: { reason } }),
    );

  const account = await findAccount(db, email);
  const counters: Counter[] = [
    ['password from address', networkOf(from)],
    ['password of account', email],
  ];
  if (!(await throttled(db, counters, () => verifyPassword(account?.passwordHash, password))) || !account) {
    await noteFailure('wrong password');
    throw new Refusal('UNAUTHENTICATED', WRONG);
  }
  if (!account.hasTwoFactor) return account;

  if (!code)
    throw new Refusal('UNAUTHENTICATED', 'Give the code from your authenticator app, or a backup code.', {
      field: 'code',
    });
  if (await throttled(db, [['code of account', account.id]], () => spendCode(context, account, code, from)))
    return account;
  await noteFailure('wrong code');
  throw new Refusal('UNAUTHENTICATED', 'This code is wrong, or has been used.', { field: 'code' });
}

export async function signIn(
  context: AccessContext,
  credentials: Credentials,
  kind: Session['kind'],
  from: Source,
): Promise<Session> {
  const { id: userId, email, passwordHash } = await identify(context, credentials, from);
  const wanted = credentials.organizationId?.toLowerCase();

  return systemTransaction(context.db, async (tx) => {
    // The lock makes a change of password either come first and refuse this session, or come after and end it.
    const choices = await tx
      .select({ id: memberships.organizationId })
      .from(users)
      .innerJoin(memberships, eq(memberships.userId, users.id))
      .where(and(eq(users.id, userId), eq(users.passwordHash, passwordHash)))
      .orderBy(
        desc(sql`${memberships.organizationId} is not distinct from ${users.lastOrganizationId}`),
        memberships.createdAt,
      )
      .for('share', { of: users });
    if (choices.length === 0) throw new Refusal('UNAUTHENTICATED', WRONG);
    const organizationId = choices.find(({ id }) => !wanted || id === wanted)?.id;
    if (!organizationId) throw new Refusal('NOT_FOUND', 'You are in no organization with this id.');

    await tx.delete(sessions).where(and(eq(sessions.userId, userId), lt(sessions.expiresAt, new Date())));
    const expiresAt = new Date(Date.now() + SESSION_SECONDS * 1000);
    const session = await insertRow(tx, sessions, {
      id: uuidv7(),
      userId,
      organizationId,
      kind,
      expiresAt,
      ...from,
    });
    await recordAudit(
      tx,
      { organizationId, user: { id: userId, email }, from },
      { action: 'sign_in.succeeded', subject: email, details: { through: kind } },
    );
    return session;
  });
}
