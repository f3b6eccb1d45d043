import { stringify } from 'csv-stringify/sync';
import { defused } from './formulas';

/** Excel reads a file without this mark in the system's legacy charset. */
export const BYTE_ORDER_MARK = '\uFEFF';

/** Quoted too, since a spreadsheet that splits by another separator would find a new cell, and a formula, after one. */
const ANY_SEPARATOR = /[,;\t\r\n]/;
const FORMULA_AFTER_SEPARATOR = /(?<=[;\t\r\n])(?=[ "]*[=+\-@])/g;

interface CsvOptions {
  delimiter?: string;
  /** Quotes every text, and defuses its parts too. For a file whose reader has had no say in its delimiter. */
  forAnyLocale?: boolean;
}

/** Lines of CSV in which no text is a formula. */
export function csvLines(
  rows: (string | number)[][],
  { delimiter = ',', forAnyLocale = false }: CsvOptions,
): string {
  const string = (text: string): string =>
    forAnyLocale ? defused(text).replace(FORMULA_AFTER_SEPARATOR, "'") : defused(text);
  return stringify(rows, {
    delimiter,
    record_delimiter: '\r\n',
    quoted_match: ANY_SEPARATOR,
    quoted_string: forAnyLocale,
    quoted_empty: forAnyLocale || undefined,
    cast: { string },
  });
}
