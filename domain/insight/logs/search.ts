import { and, desc, type SQL, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { logLines } from '@/db/schema/logs';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { cursorOf, type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { conditionsOf, type LogEntry, readEntries } from './lines';

export interface LogPage extends Page<LogEntry> {
  /** Set if the search for a text stopped at this time with the page not yet full. */
  searchedBackTo: Date | null;
}

type Position = Pick<LogEntry, 'at' | 'id'>;

/**
 * No index finds a text: a trigram index would slow every run that logs, and row-level security keeps PostgreSQL
 * from using one. So one page reads at most this many lines, and the next goes on from there.
 */
export const LINES_READ_FOR_A_PAGE = 100_000;

const NEWEST_FIRST = [desc(logLines.at), desc(logLines.id)];

function keyOf({ at, id }: Position): string {
  return `${at.getTime()} ${id}`;
}

function compared(operator: '<' | '>=', key: string): SQL {
  const [milliseconds, id] = key.split(' ');
  const at = new Date(Number(milliseconds)).toISOString();
  return sql`(${logLines.at}, ${logLines.id}) ${sql.raw(operator)} (${at}::timestamptz, ${id}::bigint)`;
}

/** The last line that one page may read, if others follow it. */
async function findEdge(tx: Queries, remaining: SQL | undefined): Promise<Position | undefined> {
  const [edge, next] = await tx
    .select({ at: logLines.at, id: logLines.id })
    .from(logLines)
    .where(remaining)
    .orderBy(...NEWEST_FIRST)
    .offset(LINES_READ_FOR_A_PAGE - 1)
    .limit(2);
  return next && edge;
}

/** Newest first. */
export async function searchLogs(
  { db }: DbContext,
  actor: Actor,
  filter: unknown,
  request: PageRequest,
): Promise<LogPage> {
  const { indexed, text } = conditionsOf(actor, filter);
  let edge: Position | undefined;
  const page = await readPage<LogEntry>(request, {
    read: (afterKey, limit) =>
      db.tenant(actor.organizationId, async (tx) => {
        const remaining = and(indexed, afterKey ? compared('<', afterKey) : undefined);
        edge = text && (await findEdge(tx, remaining));
        return readEntries(
          tx,
          and(remaining, edge && compared('>=', keyOf(edge)), text),
          NEWEST_FIRST,
          limit,
        );
      }),
    keyOf,
    isKey: (key) => /^\d{1,14} \d{1,16}$/.test(key),
    count: () => db.tenant(actor.organizationId, (tx) => tx.$count(logLines, and(indexed, text))),
  });
  if (!edge || page.pageInfo.hasNextPage) return { ...page, searchedBackTo: null };
  return {
    ...page,
    pageInfo: { hasNextPage: true, endCursor: cursorOf(keyOf(edge)) },
    searchedBackTo: edge.at,
  };
}
