import { setTimeout } from 'node:timers/promises';
import { and, desc, eq, gt, max, type SQL, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { logLines } from '@/db/schema/logs';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { conditionsOf, type LogEntry, readEntries } from './lines';

export interface LogBatch {
  /** Oldest first. */
  entries: LogEntry[];
  skipped: boolean;
}

// It asks, since a notification would make the commits of all runs that log wait for each other.
const PAUSE_MS = 500;
export const LINES_PER_BATCH = 200;
// A line gets its id before its commit, so it can appear after higher ones. It is looked for this many times.
const LOOKS = 20;

async function readLatestId(tx: Queries, { organizationId }: Actor): Promise<number> {
  const [latest] = await tx
    .select({ id: max(logLines.id) })
    .from(logLines)
    .where(eq(logLines.organizationId, organizationId));
  return latest?.id ?? 0;
}

async function* follow(
  { db }: DbContext,
  actor: Actor,
  wanted: SQL | undefined,
  signal: AbortSignal,
): AsyncGenerator<LogBatch> {
  /** The highest id at each of the last looks. */
  let marks = [await db.tenant(actor.organizationId, (tx) => readLatestId(tx, actor))];
  let sent: number[] = [];
  yield { entries: [], skipped: false };

  while (await setTimeout(PAUSE_MS, true, { signal }).catch(() => false)) {
    const [floor = 0] = marks;
    sent = sent.filter((id) => id > floor);
    const isNew = and(gt(logLines.id, floor), sql`${logLines.id} <> all(${`{${sent}}`}::bigint[])`);
    const { mark, found } = await db.tenant(actor.organizationId, async (tx) => ({
      mark: await readLatestId(tx, actor),
      found: await readEntries(tx, and(wanted, isNew), [desc(logLines.id)], LINES_PER_BATCH + 1),
    }));
    const entries = found.slice(0, LINES_PER_BATCH).reverse();
    const firstLeftOut = found[LINES_PER_BATCH];
    marks = firstLeftOut ? [firstLeftOut.id] : [...marks, mark].slice(-LOOKS);
    sent.push(...entries.map(({ id }) => id));
    if (entries.length > 0) yield { entries, skipped: firstLeftOut !== undefined };
  }
}

/** An empty batch once it is listening, and then the lines that are stored, until `signal` aborts. */
export function tailLogs(
  context: DbContext,
  actor: Actor,
  filter: unknown,
  signal: AbortSignal,
): AsyncGenerator<LogBatch> {
  const { indexed, text } = conditionsOf(actor, filter);
  return follow(context, actor, and(indexed, text), signal);
}
