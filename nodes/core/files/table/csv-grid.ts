import { CsvError, type Options, parse } from 'csv-parse/sync';
import { restored } from '../../../../lib/csv/formulas.ts';
import { FileFault } from '../../../kit/files/isolated/protocol.ts';
import { filledIn } from './grid.ts';

const DELIMITERS = new Map([
  ['\t', 'tabs'],
  [',', 'commas'],
  [';', 'semicolons'],
  ['|', 'bars'],
]);
const SAMPLE_CHARACTERS = 200_000;
const SAMPLE_ROWS = 100;
const DECLARATION = /^"?sep=(.)"?[,;\t]*(\n|$)/i;
/** What a chat puts around a table that is copied from it. */
const CODE_FENCE = /^```\w*$/gm;
/** How some programs keep a spreadsheet from dropping leading zeros. */
const TEXT_FORMULA = /^="([^"]*)"$/;

const LENIENT: Options = { record_delimiter: '\n', relax_column_count: true, relax_quotes: true };

interface Fit {
  delimiter: string;
  /** Rows that it splits evenly, less those that it does not. */
  score: number;
  width: number;
}

function fitOf(sample: string, delimiter: string): Fit {
  const rows = parse(sample, { ...LENIENT, delimiter, to: SAMPLE_ROWS, skip_records_with_error: true });
  const widths = rows.filter((row) => filledIn(row) > 0).map((row) => row.length);
  const counts = Map.groupBy(
    widths.filter((width) => width > 1),
    (width) => width,
  );
  const [usual = []] = [...counts.values()].sort((a, b) => b.length - a.length);
  const [width = 1] = usual;
  // What comes before the first such row may be a title. Some programs leave out empty cells at the end of a row.
  const table = widths.slice(
    Math.max(
      widths.findIndex((each) => each >= width),
      0,
    ),
  );
  const worth = (each: number): number => (each === width ? 1 : each === 1 ? -1 : 0.5);
  const score = table.reduce((sum, each) => sum + worth(each), 0);
  const splitsFirstRow = (widths[0] ?? 1) > 1;
  return { delimiter, width, score: width === 1 ? 0 : Math.max(score, splitsFirstRow ? 0.1 : 0) };
}

function detectDelimiter(text: string): string | undefined {
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const [best, next] = [...DELIMITERS.keys()]
    .filter((delimiter) => sample.includes(delimiter))
    .map((delimiter) => fitOf(sample, delimiter))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score || b.width - a.width);
  // Nobody types a tab in a cell.
  if (best && best.delimiter !== '\t' && best.score === next?.score && best.width === next.width) {
    const names = [best, next].map(({ delimiter }) => DELIMITERS.get(delimiter));
    throw new FileFault(`could be separated by ${names.join(' or by ')}. Set "delimiter".`);
  }
  return best?.delimiter;
}

export function csvGrid(
  saved: string,
  options: { delimiter?: string | undefined; trim: boolean },
): { grid: string[][]; delimiter: string } {
  // Old programs end a file with Ctrl-Z, and files that were joined have a byte-order mark each.
  const whole = saved.replace(/\r\r\n|\r\n?/g, '\n').replace(/^\ufeff+/gm, '');
  const ended = whole.slice(-3).includes('\x1a') ? whole.slice(0, whole.lastIndexOf('\x1a')) : whole;
  const bare = ended.startsWith('```') ? ended.replace(CODE_FENCE, '') : ended;
  const [declaration = '', declared] = DECLARATION.exec(bare) ?? [];
  const text = bare.slice(declaration.length);
  // A file of one column is split by something that it does not hold.
  const delimiter = declared ?? options.delimiter ?? detectDelimiter(text) ?? '\0';
  try {
    const grid = parse(text, { ...LENIENT, delimiter, ltrim: options.trim });
    for (const row of grid)
      for (const [at, cell] of row.entries())
        row[at] = restored((options.trim ? cell.trim() : cell).replace(TEXT_FORMULA, '$1'));
    return { grid, delimiter };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause =
      error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote that is never closed' : 'a misplaced quote';
    throw new FileFault(`has ${cause} in row ${Number(error.records) + 1}. It may be damaged, or cut short.`);
  }
}
