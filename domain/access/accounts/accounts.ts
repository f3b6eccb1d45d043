import { eq } from 'drizzle-orm';
import type { Database } from '@/db/database';
import { users } from '@/db/schema/identity';
import { system } from '@/db/system';
import { refuseField } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import type { Person } from '../actor';
import { verifyPassword } from './passwords';
import { throttled } from './throttle';

export type Account = typeof users.$inferSelect;

export async function findAccount(db: Database, email: string): Promise<Account | undefined> {
  const [account] = await system(db, (queries) => queries.select().from(users).where(eq(users.email, email)));
  return account;
}

export async function accountOf(db: Database, { user }: Person): Promise<Account> {
  const account = await findAccount(db, user.email);
  if (account?.id !== user.id) throw new Refusal('UNAUTHENTICATED', 'Your session has ended; sign in again.');
  return account;
}

/** Asked for before a change to how one signs in, so that an unattended browser is not enough. */
export async function confirmPassword(db: Database, person: Person, password: string): Promise<Account> {
  const account = await accountOf(db, person);
  const isRight = (): Promise<boolean> => verifyPassword(account.passwordHash, password);
  if (await throttled(db, [['password in session', account.id]], isRight)) return account;
  refuseField('password', 'The password is wrong.');
}

/** Who to name in the audit log for a change to the person's own account. */
export function selfOf({ user, from }: Person): { email: string; from: Person['from'] } {
  return { email: user.email, from };
}
