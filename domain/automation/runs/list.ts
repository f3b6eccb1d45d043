import { and, desc, gte, lt, type SQL, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { runs } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { cursorOf, type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { isUuid } from '@/domain/kit/validate';
import { indexedPart, type RunFilter, searchedPart } from './filter';
import { type Run, SUMMARY_COLUMNS } from './queries';

export interface RunListRequest extends PageRequest, RunFilter {
  /** After about this long a search gives what it has found, and a cursor from which it can go on. */
  searchMs?: number | null | undefined;
}

export const RUNS_PER_SLICE = 2_000;

interface Search {
  indexed: SQL | undefined;
  searched: SQL | undefined;
  afterId: string | undefined;
  limit: number;
}

function olderThan(id: string | undefined): SQL | undefined {
  return id ? lt(runs.id, id) : undefined;
}

function readNewest(tx: Queries, { indexed, searched, afterId, limit }: Search): Promise<Run[]> {
  return tx
    .select(SUMMARY_COLUMNS)
    .from(runs)
    .where(and(indexed, searched, olderThan(afterId)))
    .orderBy(desc(runs.id))
    .limit(limit);
}

/** Reads a slice of runs at a time. `stoppedAt` is the last that it looked at, if it ran out of time. */
async function searchUntil(
  tx: Queries,
  search: Search,
  deadline: number,
): Promise<{ found: Run[]; stoppedAt?: string }> {
  const { indexed, searched, limit } = search;
  const found: Run[] = [];
  for (let { afterId } = search; ; ) {
    const [last] = await tx
      .select({ id: runs.id })
      .from(runs)
      .where(and(indexed, olderThan(afterId)))
      .orderBy(desc(runs.id))
      .offset(RUNS_PER_SLICE - 1)
      .limit(1);
    const slice = and(indexed, last && gte(runs.id, last.id));
    found.push(...(await readNewest(tx, { indexed: slice, searched, afterId, limit: limit - found.length })));
    if (!last || found.length === limit) return { found };
    if (performance.now() >= deadline) return { found, stoppedAt: last.id };
    afterId = last.id;
  }
}

/** Newest first. */
export async function listRuns({ db }: DbContext, actor: Actor, request: RunListRequest): Promise<Page<Run>> {
  const [indexed, searched] = [indexedPart(actor, request), searchedPart(request)];
  const { searchMs } = request;
  let stoppedAt: string | undefined;
  const page = await readPage(request, {
    read: (afterId, limit) =>
      db.tenant(actor.organizationId, async (tx) => {
        // PostgreSQL's default price for a jump makes it walk the primary key past other processes' runs.
        await tx.execute(
          sql`select set_config('random_page_cost', '1', true), set_config('jit', 'off', true)`,
        );
        const search = { indexed, searched, afterId, limit };
        if (!searched || typeof searchMs !== 'number') return readNewest(tx, search);
        const result = await searchUntil(tx, search, performance.now() + searchMs);
        stoppedAt = result.stoppedAt;
        return result.found;
      }),
    keyOf: ({ id }) => id,
    isKey: isUuid,
    count: () => db.tenant(actor.organizationId, (tx) => tx.$count(runs, and(indexed, searched))),
  });
  return stoppedAt ? { ...page, pageInfo: { hasNextPage: true, endCursor: cursorOf(stoppedAt) } } : page;
}
