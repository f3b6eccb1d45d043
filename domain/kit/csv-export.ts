import { MAX_PAGE_SIZE, type Page, type PageRequest } from './paging';

type Cell = string | number | Date | null;

/** By heading. */
export type CsvColumns<Row> = Record<string, (row: Row) => Cell>;

// Excel reads a file without this mark in the system's legacy charset.
const BYTE_ORDER_MARK = '\uFEFF';

// A spreadsheet runs a cell that begins like a formula. Where lists are split at semicolons, one begins a cell too.
const FORMULA_START = /(^|[;\t\r\n])(?=[ "]*[=+\-@])/g;

function written(cell: Cell): string {
  if (typeof cell === 'number') return String(cell);
  const text = cell instanceof Date ? cell.toISOString() : (cell ?? '');
  return `"${text.replace(FORMULA_START, "$1'").replaceAll('"', '""')}"`;
}

function line(cells: Cell[]): string {
  return `${cells.map(written).join(',')}\r\n`;
}

/** A page at a time, however long the list is. A bad filter is refused before the first byte. */
export async function exportCsv<Row>(
  columns: CsvColumns<Row>,
  read: (request: PageRequest) => Promise<Page<Row>>,
): Promise<AsyncIterable<string>> {
  const pageAfter = (after: string | null): Promise<Page<Row>> => read({ first: MAX_PAGE_SIZE, after });

  async function* chunks(first: Page<Row>): AsyncGenerator<string> {
    yield BYTE_ORDER_MARK + line(Object.keys(columns));
    for (let page = first; ; page = await pageAfter(page.pageInfo.endCursor)) {
      yield page.nodes.map((row) => line(Object.values(columns).map((cell) => cell(row)))).join('');
      if (!page.pageInfo.hasNextPage) return;
    }
  }
  return chunks(await pageAfter(null));
}
