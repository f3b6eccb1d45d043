import { sql } from 'drizzle-orm';
import type { Database } from '@/db/database';
import { unlessAborted } from '@/lib/abort';
import { TIMEOUT_SECONDS } from '@/model/dashboards/query';
import { codeOf, Refusal } from '@/model/errors';
import type { DashboardContext } from './context';

const STATEMENT_CANCELLED = '57014';
const TIMEOUT_MS = TIMEOUT_SECONDS * 1_000;

/** Gives `work` a handle whose statements PostgreSQL itself stops when the time is up. */
export async function withinTimeLimit<Result>(
  { db, dashboardQueue }: DashboardContext,
  organizationId: string,
  work: (limited: Database) => Promise<Result>,
): Promise<Result> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const endsAt = performance.now() + TIMEOUT_MS;
  const tenant: Database['tenant'] = (id, queries) =>
    db.tenant(id, async (tx) => {
      const leftMs = Math.max(Math.ceil(endsAt - performance.now()), 1);
      await tx.execute(sql`select set_config('statement_timeout', ${String(leftMs)}, true)`);
      return queries(tx);
    });
  try {
    return await unlessAborted(
      dashboardQueue.during(organizationId, signal, () => work({ ...db, tenant })),
      signal,
    );
  } catch (error) {
    if (!signal.aborted && codeOf(error) !== STATEMENT_CANCELLED) throw error;
    throw new Refusal(
      'UNAVAILABLE',
      `The query did not finish in ${TIMEOUT_SECONDS} s. Try a shorter time range.`,
    );
  }
}
