import { and, eq, gt, inArray, lt, sql } from 'drizzle-orm';
import ipaddr from 'ipaddr.js';
import type { Database, Queries } from '@/db/database';
import { attempts } from '@/db/schema/sign-in';
import { system } from '@/db/system';
import { Refusal } from '@/model/errors';
import type { Source } from '../actor';
import { hashToken } from '../secrets/tokens';

const ALLOWANCES = {
  'password of account': { attempts: 10, minutes: 15 },
  // A whole plant may share one address.
  'password from address': { attempts: 100, minutes: 15 },
  // Apart from signing in, so that a stranger's guesses do not stop the owner from changing the password.
  'password in session': { attempts: 10, minutes: 15 },
  'code of account': { attempts: 10, minutes: 60 },
  'reset of account': { attempts: 3, minutes: 60 },
  'reset from address': { attempts: 20, minutes: 60 },
  'invitation by organization': { attempts: 200, minutes: 60 },
};

export type Counter = [kind: keyof typeof ALLOWANCES, of: string];

/** One IPv6 customer has a whole /64 to pick addresses from. */
export function networkOf({ address }: Source): string {
  return ipaddr.IPv6.isValid(address) ? ipaddr.IPv6.parse(address).parts.slice(0, 4).join(':') : address;
}

function nameOf(counter: Counter): string {
  return hashToken(counter.join(' '));
}

async function forgetOld(queries: Queries): Promise<void> {
  const old = queries
    .select({ counter: attempts.counter })
    .from(attempts)
    .where(lt(attempts.endsAt, sql`now()`))
    .for('update', { skipLocked: true });
  await queries.delete(attempts).where(inArray(attempts.counter, old));
}

async function take(queries: Queries, counter: Counter): Promise<void> {
  const allowance = ALLOWANCES[counter[0]];
  const [taken] = await queries
    .insert(attempts)
    .values({
      counter: nameOf(counter),
      count: 1,
      endsAt: sql`now() + ${allowance.minutes} * interval '1 minute'`,
    })
    .onConflictDoUpdate({
      target: attempts.counter,
      set: { count: sql`${attempts.count} + 1` },
      setWhere: lt(attempts.count, allowance.attempts),
    })
    .returning();
  if (taken) return;
  const [full] = await queries
    .select()
    .from(attempts)
    .where(eq(attempts.counter, nameOf(counter)));
  const retryAfterSeconds = Math.max(Math.ceil((Number(full?.endsAt ?? 0) - Date.now()) / 1000), 1);
  const message = `There have been too many attempts; try again in ${Math.ceil(retryAfterSeconds / 60)} min.`;
  throw new Refusal('RATE_LIMITED', message, { retryAfterSeconds });
}

/** Counts an attempt in the database, or refuses it, so that the limit holds across web servers. */
export function countAttempt(db: Database, counters: Counter[]): Promise<void> {
  return system(db, async (queries) => {
    await forgetOld(queries);
    for (const counter of counters) await take(queries, counter);
  });
}

/**
 * Checks a guess, which counts only if it is wrong. It is counted first and given back afterwards, so that
 * guesses that are sent all at once cannot pass the limit.
 */
export async function throttled(
  db: Database,
  counters: Counter[],
  isRight: () => Promise<boolean>,
): Promise<boolean> {
  await countAttempt(db, counters);
  if (!(await isRight())) return false;
  for (const counter of counters) {
    await system(db, (queries) =>
      queries
        .update(attempts)
        .set({ count: sql`${attempts.count} - 1` })
        .where(and(eq(attempts.counter, nameOf(counter)), gt(attempts.count, 0))),
    );
  }
  return true;
}

export async function forgetAttempts(tx: Queries, counter: Counter): Promise<void> {
  await tx.delete(attempts).where(eq(attempts.counter, nameOf(counter)));
}
