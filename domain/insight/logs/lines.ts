import { and, eq, getTableColumns, gte, lt, type SQL, sql } from 'drizzle-orm';
import { z } from 'zod';
import type { Queries } from '@/db/database';
import { logLines } from '@/db/schema/logs';
import { processes } from '@/db/schema/processes';
import { type Actor, amongAllowedProcesses, requirePermission } from '@/domain/access/actor';
import { moment, words } from '@/domain/kit/filter-fields';
import { hasId } from '@/domain/kit/rows';
import { validated } from '@/domain/kit/validate';
import { LOG_LEVELS } from '@/model/run';

export type LogEntry = typeof logLines.$inferSelect & { processName: string };

export interface Conditions {
  /** What the indexes can judge. */
  indexed: SQL | undefined;
  /** What each line must be read for. */
  text: SQL | undefined;
}

const logFilter = z.object({
  level: z.string().toLowerCase().pipe(z.enum(LOG_LEVELS)).nullish(),
  processId: z.string().nullish(),
  runId: z.string().nullish(),
  since: moment,
  until: moment,
  text: words,
});

/** A line can hold any of its run's data, so it is only for those who may read runs as well. */
export function conditionsOf(actor: Actor, filter: unknown): Conditions {
  requirePermission(actor, 'process:read');
  const { level, processId, runId, since, until, text } = validated(logFilter, filter);
  return {
    indexed: and(
      eq(logLines.organizationId, actor.organizationId),
      amongAllowedProcesses(actor, logLines.processId),
      level ? gte(logLines.level, level) : undefined,
      typeof processId === 'string' ? hasId(logLines.processId, processId) : undefined,
      typeof runId === 'string' ? hasId(logLines.runId, runId) : undefined,
      since ? gte(logLines.at, since) : undefined,
      until ? lt(logLines.at, until) : undefined,
    ),
    text: text ? sql`strpos(lower(${logLines.message}), lower(${text})) > 0` : undefined,
  };
}

export function readEntries(
  tx: Queries,
  condition: SQL | undefined,
  order: SQL[],
  limit: number,
): Promise<LogEntry[]> {
  const processName = sql<string>`(select name from ${processes} where id = log_lines.process_id)`;
  return tx
    .select({ ...getTableColumns(logLines), processName })
    .from(logLines)
    .where(condition)
    .orderBy(...order)
    .limit(limit);
}
