import { describe, type Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import { grouped, LIMITS } from '@/model/limits';
import type { Page } from './next-page';
import { likelyNextField, readField } from './page-fields';
import { DEFAULT_MAX_PAGES, type PagingSettings } from './paging-settings';

// Tells the end of the data from a stop that would leave part of it unread.

const NO: unknown[] = [null, false, 'false', 0];
const YES: unknown[] = [true, 'true'];

const REPEATS = {
  items: 'the next page has the same items',
  itself: 'it names itself as the next',
  earlier: 'it names an earlier page as the next',
};

function unfinished(pages: number, reason: string): StepError {
  return new StepError('HTTP_PAGING', `Paging cannot go on after page ${pages}: ${reason}`);
}

export function tooManyPages(): StepError {
  return new StepError(
    'HTTP_PAGING',
    `There are more than ${DEFAULT_MAX_PAGES} pages. Ask for larger pages, or set "maxPages" of paging, up to ${grouped(LIMITS.httpPages)}.`,
  );
}

/** Some servers leave the field out when it is false. One that the page before lacked too may be misnamed, and says nothing. */
export function hasMoreIn(
  data: Json,
  { hasMore }: PagingSettings,
  before: Json | undefined,
): boolean | undefined {
  if (hasMore === undefined) return undefined;
  const value = readField(data, hasMore);
  if (value === undefined) return readField(before ?? null, hasMore) === undefined ? undefined : false;
  return NO.includes(value) ? false : YES.includes(value) || undefined;
}

/** For a page that shows no way on. */
export function checkNoMore({ data, hasMore, reply }: Page, pages: number, paging: PagingSettings): void {
  const { by, next = '' } = paging;
  const lacks = {
    link: `has nothing in "${next}"`,
    cursor: `has nothing in "${next}"`,
    header: 'has no Link header that names the next',
    page: 'is empty',
    offset: 'is empty',
  }[by];
  if (hasMore) throw unfinished(pages, `"${paging.hasMore}" says that there is more, but the page ${lacks}.`);
  if (hasMore === false || pages > 1 || by === 'page' || by === 'offset') return;
  // Servers leave the field out of their last page, so only some other field tells of a wrong name.
  const isAbsent = by === 'header' ? reply.headers.link === undefined : readField(data, next) === undefined;
  const other = isAbsent && likelyNextField(data);
  if (other) throw unfinished(pages, `it ${lacks}, but has ${describe(other)}. Page by that field.`);
}

/**
 * Some servers mark the end by a repeat, but so does one that ignores our parameter or is stuck. It is the end where
 * the last page is empty or short, or where page numbers have been seen to work.
 */
export function checkRepeatIsEnd(
  repeat: keyof typeof REPEATS,
  lists: Json[][],
  { items, hasMore }: Page,
  { by, parameter = by, endsOnRepeat }: PagingSettings,
): void {
  const isShort = items.length === 0 || items.length < (lists.at(-2)?.length ?? 0);
  const looksLast = isShort || (by === 'page' && lists.length > 1);
  if (endsOnRepeat || (looksLast && !hasMore && repeat !== 'earlier')) return;
  const check =
    by === 'link' || by === 'header' ? '' : ` Check that the server takes the parameter "${parameter}".`;
  throw unfinished(
    lists.length,
    `${REPEATS[repeat]}, so there may be more.${check} If that is how it marks the end, set "endsOnRepeat" of paging.`,
  );
}
