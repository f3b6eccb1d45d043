import { and, eq } from 'drizzle-orm';
import { generateSecret, generateURI } from 'otplib';
import type { Queries } from '@/db/database';
import { users } from '@/db/schema/identity';
import { backupCodes } from '@/db/schema/sign-in';
import { system, systemTransaction } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { refuseField } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import type { Person, Source } from '../actor';
import { recordAccountAudit } from '../audit/record';
import { type Account, accountOf, confirmPassword, selfOf } from './accounts';
import type { AccessContext } from './context';
import { replaceBackupCodes, sealTotpSecret, stepOfCode } from './second-factor';
import { endSessions } from './sessions';
import { forgetAttempts, throttled } from './throttle';

export interface TwoFactorSetup {
  secret: string;
  uri: string;
}

export interface TwoFactorState {
  isOn: boolean;
  backupCodesLeft: number;
}

export async function twoFactorOf({ db }: DbContext, person: Person): Promise<TwoFactorState> {
  const { id, hasTwoFactor } = await accountOf(db, person);
  return {
    isOn: hasTwoFactor,
    backupCodesLeft: await system(db, (queries) => queries.$count(backupCodes, eq(backupCodes.userId, id))),
  };
}

/** Nothing changes for signing in until `enableTwoFactor` shows that the authenticator has the secret. */
export async function beginTwoFactor(
  context: AccessContext,
  person: Person,
  password: string,
): Promise<TwoFactorSetup> {
  const { id, email } = await confirmPassword(context.db, person, password);
  const secret = generateSecret();
  const totpSecret = await sealTotpSecret(context, id, secret);
  const [begun] = await system(context.db, (queries) =>
    queries
      .update(users)
      .set({ totpSecret })
      .where(and(eq(users.id, id), eq(users.hasTwoFactor, false)))
      .returning({ id: users.id }),
  );
  if (!begun) throw new Refusal('CONFLICT', 'Two-factor authentication is already on.');
  return { secret, uri: generateURI({ issuer: 'Millrace', label: email, secret }) };
}

/** Gives the backup codes, and ends the other sessions, which never showed a second factor. */
export async function enableTwoFactor(
  context: AccessContext,
  person: Person,
  code: string,
): Promise<string[]> {
  const { db } = context;
  const account = await accountOf(db, person);
  const { id, totpSecret, hasTwoFactor } = account;
  const notAwaited = new Refusal('CONFLICT', 'No first code is awaited; begin the set-up again.');
  if (hasTwoFactor || !totpSecret) throw notAwaited;
  const totpStep = await stepOfCode(context, account, code);
  if (!(await throttled(db, [['code of account', id]], async () => totpStep !== undefined)))
    refuseField('code', "This code is wrong. Check that your phone's clock is right.");

  return systemTransaction(db, async (tx) => {
    const [enabled] = await tx
      .update(users)
      .set({ hasTwoFactor: true, totpStep })
      .where(and(eq(users.id, id), eq(users.totpSecret, totpSecret), eq(users.hasTwoFactor, false)))
      .returning({ id: users.id });
    if (!enabled) throw notAwaited;
    await endSessions(tx, id, person.session.id);
    await recordAccountAudit(tx, selfOf(person), { action: 'two_factor.enabled' });
    return replaceBackupCodes(tx, id);
  });
}

async function confirmWithTwoFactorOn({ db }: DbContext, person: Person, password: string): Promise<Account> {
  const account = await confirmPassword(db, person, password);
  if (!account.hasTwoFactor) throw new Refusal('CONFLICT', 'Two-factor authentication is off.');
  return account;
}

export async function regenerateBackupCodes(
  context: DbContext,
  person: Person,
  password: string,
): Promise<string[]> {
  const { id } = await confirmWithTwoFactorOn(context, person, password);
  return systemTransaction(context.db, async (tx) => {
    await recordAccountAudit(tx, selfOf(person), { action: 'two_factor.backup_codes_regenerated' });
    return replaceBackupCodes(tx, id);
  });
}

export async function removeTwoFactor(tx: Queries, { id, email }: Account, from?: Source): Promise<void> {
  await tx.update(users).set({ hasTwoFactor: false, totpSecret: null, totpStep: 0 }).where(eq(users.id, id));
  await tx.delete(backupCodes).where(eq(backupCodes.userId, id));
  await forgetAttempts(tx, ['code of account', id]);
  await recordAccountAudit(tx, { email, from }, { action: 'two_factor.disabled' });
}

/**
 * Allowed even where an organization requires it, since that is how one moves to a new phone. That
 * organization is closed to the person until it is on again.
 */
export async function disableTwoFactor(context: DbContext, person: Person, password: string): Promise<void> {
  const account = await confirmWithTwoFactorOn(context, person, password);
  await systemTransaction(context.db, (tx) => removeTwoFactor(tx, account, person.from));
}
