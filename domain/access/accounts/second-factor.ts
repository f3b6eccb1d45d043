import { randomInt } from 'node:crypto';
import { and, eq, lt } from 'drizzle-orm';
import { verify } from 'otplib';
import type { Queries } from '@/db/database';
import { users } from '@/db/schema/identity';
import { backupCodes } from '@/db/schema/sign-in';
import { system, systemTransaction } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import type { Source } from '../actor';
import { recordAccountAudit } from '../audit/record';
import { hashToken } from '../secrets/tokens';
import type { Account } from './accounts';
import type { AccessContext } from './context';

const TOTP_CODE = /^\d{6}$/;
const CLOCK_TOLERANCE_SECONDS = 30;

const BACKUP_CODES = 10;
// Sixteen of these hold 79 bits, too many to find from a hash. Those that look alike on paper are left out.
const LETTERS = '23456789abcdefghjkmnpqrstuvwxyz';

/** As people type it: in groups, in capitals, or in the wide digits of an East Asian keyboard. */
function canonical(code: string): string {
  return code.normalize('NFKC').toLowerCase().replace(/[\s-]/g, '');
}

function hashOf(userId: string, backupCode: string): string {
  return hashToken(`${userId} ${canonical(backupCode)}`);
}

function newBackupCode(): string {
  const group = (): string => Array.from({ length: 4 }, () => LETTERS[randomInt(LETTERS.length)]).join('');
  return Array.from({ length: 4 }, group).join('-');
}

export async function replaceBackupCodes(tx: Queries, userId: string): Promise<string[]> {
  const codes = Array.from({ length: BACKUP_CODES }, newBackupCode);
  // Two replacements at once would otherwise leave both sets.
  await tx.select({ id: users.id }).from(users).where(eq(users.id, userId)).for('no key update');
  await tx.delete(backupCodes).where(eq(backupCodes.userId, userId));
  await tx.insert(backupCodes).values(codes.map((code) => ({ userId, hash: hashOf(userId, code) })));
  return codes;
}

export function sealTotpSecret({ keyring }: AccessContext, userId: string, secret: string): Promise<string> {
  return keyring.seal(secret, { userId, purpose: 'totp' });
}

/** The time step that the authenticator gave this code for, if it is the present one or next to it. */
export async function stepOfCode(
  { keyring }: AccessContext,
  { id: userId, totpSecret }: Account,
  code: string,
): Promise<number | undefined> {
  const token = canonical(code);
  if (!totpSecret || !TOTP_CODE.test(token)) return undefined;
  const secret = await keyring.open(totpSecret, { userId, purpose: 'totp' });
  const result = await verify({ secret, token, epochTolerance: CLOCK_TOLERANCE_SECONDS });
  return result.valid && 'timeStep' in result ? result.timeStep : undefined;
}

async function spendTotpCode(context: AccessContext, account: Account, code: string): Promise<boolean> {
  const totpStep = await stepOfCode(context, account, code);
  if (totpStep === undefined) return false;
  const spent = await system(context.db, (queries) =>
    queries
      .update(users)
      .set({ totpStep })
      .where(and(eq(users.id, account.id), lt(users.totpStep, totpStep)))
      .returning({ id: users.id }),
  );
  return spent.length > 0;
}

function spendBackupCode(
  { db }: DbContext,
  { id, email }: Account,
  code: string,
  from: Source,
): Promise<boolean> {
  return systemTransaction(db, async (tx) => {
    const [spent] = await tx
      .delete(backupCodes)
      .where(and(eq(backupCodes.userId, id), eq(backupCodes.hash, hashOf(id, code))))
      .returning();
    if (spent) await recordAccountAudit(tx, { email, from }, { action: 'two_factor.backup_code_used' });
    return spent !== undefined;
  });
}

/** Whether it is a good code of either kind. One statement uses it up, so of two sign-ins at once only one gets it. */
export function spendCode(
  context: AccessContext,
  account: Account,
  code: string,
  from: Source,
): Promise<boolean> {
  return TOTP_CODE.test(canonical(code))
    ? spendTotpCode(context, account, code)
    : spendBackupCode(context, account, code, from);
}
