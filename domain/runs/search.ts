import { and, desc, eq, ilike, lt, or, type SQL } from 'drizzle-orm';
import { runs } from '@/db/schema/runs';
import { Refusal } from '@/model/errors';
import type { Actor } from '../identity/actor';
import { type Page, type PageRequest, readPage } from '../paging';
import type { Platform } from '../platform';
import { isUuid } from '../validate';
import { matchingRuns, type Run, type RunFilter, SUMMARY_COLUMNS } from './queries';

const LONGEST_TEXT = 200;

function mentioning(text: string): SQL | undefined {
  if (text.length > LONGEST_TEXT)
    throw new Refusal(
      'BAD_INPUT',
      `The text to search for is longer than the limit of ${LONGEST_TEXT} characters.`,
    );
  // The columns hold JSON, so the text is looked for as JSON spells it.
  const pattern = `%${JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\\%_]/g, '\\$&')}%`;
  const inData = [runs.input, runs.output, runs.error].map((column) => ilike(column, pattern));
  return or(isUuid(text) ? eq(runs.id, text) : undefined, ...inData);
}

/** Newest first. No index serves it: it reads the runs that the rest of the filter leaves. */
export function searchRuns(
  { db }: Platform,
  actor: Actor,
  request: PageRequest & RunFilter & { text: string },
): Promise<Page<Run>> {
  const found = and(matchingRuns(actor, request), mentioning(request.text.trim()));
  const readAfter = (id: string | undefined, limit: number): Promise<Run[]> =>
    db.tenant(actor.organizationId, (tx) =>
      tx
        .select(SUMMARY_COLUMNS)
        .from(runs)
        .where(id ? and(found, lt(runs.id, id)) : found)
        .orderBy(desc(runs.id))
        .limit(limit),
    );
  const count = (): Promise<number> => db.tenant(actor.organizationId, (tx) => tx.$count(runs, found));
  return readPage(request, { read: readAfter, keyOf: ({ id }) => id, isKey: isUuid, count });
}
