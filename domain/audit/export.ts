import type { Actor } from '../identity/actor';
import type { Page } from '../paging';
import type { Platform } from '../platform';
import { listAuditEvents, type RecordedEvent } from './queries';

const ROWS_AT_ONCE = 1_000;

// Excel reads a file without this mark in the system's legacy charset.
const BYTE_ORDER_MARK = '\uFEFF';

const COLUMNS: Record<string, (event: RecordedEvent) => string | null> = {
  at: ({ at }) => at.toISOString(),
  action: ({ action }) => action,
  actor: ({ actor }) => actor,
  subject: ({ subject }) => subject,
  address: ({ address }) => address,
  userAgent: ({ userAgent }) => userAgent,
  details: ({ details }) => details && JSON.stringify(details),
};

// A spreadsheet runs a cell that begins like a formula. Where lists are split at semicolons, one begins a cell too.
const FORMULA_START = /(^|[;\t\r\n])(?=[ "]*[=+\-@])/g;

function line(cells: (string | null)[]): string {
  return `${cells.map((cell) => `"${(cell ?? '').replace(FORMULA_START, "$1'").replaceAll('"', '""')}"`).join(',')}\r\n`;
}

/** A page at a time, however long the log is. A bad filter is refused before the first byte. */
export async function exportAudit(
  platform: Platform,
  actor: Actor,
  filter: unknown,
): Promise<AsyncIterable<string>> {
  const read = (after: string | null): Promise<Page<RecordedEvent>> =>
    listAuditEvents(platform, actor, filter, { first: ROWS_AT_ONCE, after });

  async function* chunks(first: Page<RecordedEvent>): AsyncGenerator<string> {
    yield BYTE_ORDER_MARK + line(Object.keys(COLUMNS));
    for (let page = first; ; page = await read(page.pageInfo.endCursor)) {
      yield page.nodes.map((event) => line(Object.values(COLUMNS).map((cell) => cell(event)))).join('');
      if (!page.pageInfo.hasNextPage) return;
    }
  }
  return chunks(await read(null));
}
