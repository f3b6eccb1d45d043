import { BYTE_ORDER_MARK, csvLines } from '@/lib/csv/write';
import type { DbContext } from './context';
import { MAX_PAGE_SIZE, type Page, type PageRequest } from './paging';

type Cell = string | number | Date | null;

/** By heading. */
export type CsvColumns<Row> = Record<string, (row: Row) => Cell>;

function lines(rows: Cell[][]): string {
  const written = (cell: Cell): string | number => (cell instanceof Date ? cell.toISOString() : (cell ?? ''));
  return csvLines(
    rows.map((row) => row.map(written)),
    { forAnyLocale: true },
  );
}

/** A page at a time, however long the list is. A bad filter is refused before the first byte. */
export function csvExport<Caller, Row>(
  columns: CsvColumns<Row>,
  list: (context: DbContext, caller: Caller, filter: unknown, request: PageRequest) => Promise<Page<Row>>,
): (context: DbContext, caller: Caller, filter: unknown) => Promise<AsyncIterable<string>> {
  return async (context, caller, filter) => {
    const pageAfter = (after: string | null): Promise<Page<Row>> =>
      list(context, caller, filter, { first: MAX_PAGE_SIZE, after });

    async function* chunks(first: Page<Row>): AsyncGenerator<string> {
      yield BYTE_ORDER_MARK + lines([Object.keys(columns)]);
      for (let page = first; ; page = await pageAfter(page.pageInfo.endCursor)) {
        yield lines(page.nodes.map((row) => Object.values(columns).map((cell) => cell(row))));
        if (!page.pageInfo.hasNextPage) return;
      }
    }
    return chunks(await pageAfter(null));
  };
}
