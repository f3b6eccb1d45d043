import { and, eq, gt } from 'drizzle-orm';
import { z } from 'zod';
import type { Database, Queries } from '@/db/database';
import { users } from '@/db/schema/identity';
import { passwordResets } from '@/db/schema/sign-in';
import { system, systemTransaction } from '@/db/system';
import type { BaseContext, DbContext } from '@/domain/kit/context';
import { updateRow } from '@/domain/kit/rows';
import { validated } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import type { Person, Source } from '../actor';
import { recordAccountAudit } from '../audit/record';
import { readPublicUrl } from '../installation/facts';
import { hashToken, newToken } from '../secrets/tokens';
import { type Account, confirmPassword, findAccount, selfOf } from './accounts';
import type { Mailer } from './mailer';
import { emailAddress, hashPassword, newPassword } from './passwords';
import { endSessions } from './sessions';
import { countAttempt, forgetAttempts, networkOf } from './throttle';
import { removeTwoFactor } from './two-factor';

const LINK_LIFE_MS = 60 * 60 * 1000;

const change = z.object({ newPassword });
const addressed = z.object({ email: emailAddress });

async function setPassword(
  tx: Queries,
  userId: string,
  passwordHash: string,
  keptSessionId?: string,
): Promise<Account> {
  const account = await updateRow(tx, users, userId, { passwordHash });
  await tx.delete(passwordResets).where(eq(passwordResets.userId, userId));
  await endSessions(tx, userId, keptSessionId);
  return account;
}

/** Ends the person's other sessions. */
export async function changePassword(
  { db }: DbContext,
  person: Person,
  input: { password: string; newPassword: string },
): Promise<void> {
  const wanted = validated(change, input).newPassword;
  const { id } = await confirmPassword(db, person, input.password);
  const passwordHash = await hashPassword(wanted);
  await systemTransaction(db, async (tx) => {
    await setPassword(tx, id, passwordHash, person.session.id);
    await recordAccountAudit(tx, selfOf(person), { action: 'password.changed' });
  });
}

// The link goes to the account's mailbox or to the operator, and never to an admin, who could use it to
// enter the account's other organizations.
async function issueResetLink(db: Database, { id: userId, email }: Account, from?: Source): Promise<string> {
  const token = newToken();
  const link = { hash: hashToken(token), expiresAt: new Date(Date.now() + LINK_LIFE_MS) };
  await systemTransaction(db, async (tx) => {
    await tx
      .insert(passwordResets)
      .values({ userId, ...link })
      .onConflictDoUpdate({ target: passwordResets.userId, set: link });
    await recordAccountAudit(tx, { email, from }, { action: 'password.reset_requested' });
  });
  return `${await readPublicUrl(db)}/reset?token=${token}`;
}

async function mailResetLink(db: Database, mailer: Mailer, email: string, from: Source): Promise<void> {
  const account = await findAccount(db, email);
  if (!account) return;
  const url = await issueResetLink(db, account, from);
  await mailer({
    to: email,
    subject: 'Choose a new Millrace password',
    text: `Open this link within an hour to choose a new password:\n\n${url}\n\nIf you did not ask for it, you need do nothing.\n`,
  });
}

export async function requestPasswordReset(
  { db, log }: BaseContext,
  input: { email: string },
  { mailer, from }: { mailer: Mailer | undefined; from: Source },
): Promise<void> {
  if (!mailer)
    throw new Refusal(
      'UNAVAILABLE',
      'This installation sends no mail. Ask whoever runs it for a link from "millrace user reset".',
    );
  const { email } = validated(addressed, input);
  await countAttempt(db, [
    ['reset from address', networkOf(from)],
    ['reset of account', email],
  ]);
  // Not awaited, so that neither the time nor a failure tells whether there is such an account.
  mailResetLink(db, mailer, email, from).catch((error: unknown) =>
    log.error({ err: error }, 'A password reset could not be mailed.'),
  );
}

/** For the operator, who has the database. */
export async function resetAccount(
  db: Database,
  input: { email: string; twoFactor?: boolean },
): Promise<{ resetUrl: string }> {
  const { email } = validated(addressed, input);
  const account = await findAccount(db, email);
  if (!account) throw new Refusal('NOT_FOUND', `There is no account for ${email}.`);
  if (input.twoFactor && account.hasTwoFactor)
    await systemTransaction(db, (tx) => removeTwoFactor(tx, account));
  return { resetUrl: await issueResetLink(db, account) };
}

/** Ends every session and begins none, so that the second factor is still asked for. */
export async function resetPassword(
  { db }: DbContext,
  input: { token: string; newPassword: string },
  from: Source,
): Promise<void> {
  const wanted = validated(change, input).newPassword;
  const isLive = and(
    eq(passwordResets.hash, hashToken(input.token)),
    gt(passwordResets.expiresAt, new Date()),
  );
  const isVoid = new Refusal('NOT_FOUND', 'This link has been used or has expired; ask for a new one.');
  // Hashing is dear, so it is not done for just anyone.
  if ((await system(db, (queries) => queries.$count(passwordResets, isLive))) === 0) throw isVoid;
  const passwordHash = await hashPassword(wanted);
  await systemTransaction(db, async (tx) => {
    const [link] = await tx.delete(passwordResets).where(isLive).returning();
    if (!link) throw isVoid;
    const { email } = await setPassword(tx, link.userId, passwordHash);
    await forgetAttempts(tx, ['password of account', email]);
    await recordAccountAudit(tx, { email, from }, { action: 'password.reset' });
  });
}
