import type { Point, Series } from '@/app/_ui/charts/frame';
import { labelOfPeriod } from '@/app/_ui/charts/time-range';
import { durationOf } from '@/app/_ui/time';
import type { Json } from '@/lib/json';
import { isNumeric, toDouble } from '@/lib/long-number';
import type { Interval } from '@/model/intervals';
import type { Result } from './documents';

const NUMBER = new Intl.NumberFormat(undefined, { maximumFractionDigits: 2 });
const SMALL_NUMBER = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 3 });
const SHARE = new Intl.NumberFormat(undefined, { style: 'percent', maximumSignificantDigits: 3 });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const DAY_AND_TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

const ISO_TIME = /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?Z?)?$/;
// A database's decimal comes as text once it has more digits than a double holds, as most averages do.
const LONG_DECIMAL = /^(?=.{17})-?(0|[1-9]\d*)\.\d+$/;
const MAX_SERIES = 7;

export function rowsIn({ rows }: Result): Json[][] {
  return rows as Json[][];
}

function numberIn(value: Json | undefined): number | undefined {
  if (isNumeric(value)) return toDouble(value);
  return typeof value === 'string' && LONG_DECIMAL.test(value) ? Number(value) : undefined;
}

/** One without a zone is shown as it is written. */
function timeIn(value: Json | undefined): Date | undefined {
  if (typeof value !== 'string' || !ISO_TIME.test(value)) return undefined;
  const time = new Date(value.includes('T') ? value : `${value}T00:00`);
  return Number.isNaN(time.getTime()) ? undefined : time;
}

function isMidnight(time: Date): boolean {
  return time.getHours() + time.getMinutes() + time.getSeconds() === 0;
}

export function figureInWords(value: number, unit: Result['unit']): string {
  if (unit === 'SHARE') return SHARE.format(value);
  if (unit === 'MILLISECONDS') return value === 0 ? '0' : durationOf(value);
  return (Math.abs(value) < 1 ? SMALL_NUMBER : NUMBER).format(value);
}

function textOf(value: Json | undefined): string {
  if (value === null || value === undefined) return '–';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** A long number is rounded from its own digits, since the nearest double may be a cent off. */
function cellInWords(value: Json, figure: number, unit: Result['unit']): string {
  const isLong = typeof value !== 'number' && Math.abs(figure) >= 1;
  return isLong ? NUMBER.format(String(value) as Intl.StringNumericLiteral) : figureInWords(figure, unit);
}

/** For each column, how to write its cells. A database's whole numbers stay bare, as they may be years or ids. */
export function writersFor(result: Result): ((value: Json) => string)[] {
  return result.columns.map((_name, index) => {
    const isOfDays = rowsIn(result).every((row) => isMidnight(timeIn(row[index]) ?? new Date(0, 0)));
    return (value) => {
      const time = timeIn(value);
      if (time) return (isOfDays ? DAY : DAY_AND_TIME).format(time);
      const figure = numberIn(value);
      const isLongDecimal = typeof value !== 'number' && LONG_DECIMAL.test(String(value));
      return figure === undefined || !(result.unit || isLongDecimal)
        ? textOf(value)
        : cellInWords(value, figure, result.unit);
    };
  });
}

export function isOfNumbers(rows: Json[][], index: number): boolean {
  return rows.every((row) => row[index] === null || numberIn(row[index]) !== undefined);
}

/** The first number of the only row, or else its first cell. */
export function figureOf(result: Result): { text: string } | { fault: string } {
  const [row = [], ...others] = rowsIn(result);
  if (others.length > 0)
    return { fault: `A number needs one row, and this query gives ${NUMBER.format(others.length + 1)}.` };
  const cell = row.find((value) => numberIn(value) !== undefined) ?? null;
  const figure = numberIn(cell);
  return {
    text:
      figure === undefined
        ? (writersFor(result)[0]?.(row[0] ?? null) ?? '')
        : cellInWords(cell, figure, result.unit),
  };
}

interface Wide {
  names: string[];
  rows: [label: Json, values: (number | null)[]][];
}

/** Rows of a label, a name and a figure, as `GROUP BY` of two columns gives them. */
function pivoted(rows: Json[][]): Wide {
  const names = [...new Set(rows.map(([, name]) => textOf(name)))].sort();
  const byLabel = Map.groupBy(rows, ([label]) => textOf(label));
  return {
    names,
    rows: [...byLabel.values()].map((own) => {
      const figures = new Map(own.map(([, name, value]) => [textOf(name), numberIn(value)]));
      return [own[0]?.[0] ?? null, names.slice(0, MAX_SERIES).map((name) => figures.get(name) ?? null)];
    }),
  };
}

/** Whether no two rows agree in their first columns. */
function areDistinct(rows: Json[][], columns: number): boolean {
  return new Set(rows.map((row) => JSON.stringify(row.slice(0, columns)))).size === rows.length;
}

/** Where labels repeat, a number in the middle is a name, such as a dock's. */
function isGroupedByTwo(result: Result): boolean {
  const rows = rowsIn(result);
  if (result.columns.length !== 3 || !isOfNumbers(rows, 2)) return false;
  return !isOfNumbers(rows, 1) || (!areDistinct(rows, 1) && areDistinct(rows, 2));
}

function widened(result: Result): Wide {
  const { columns } = result;
  const rows = rowsIn(result);
  if (isGroupedByTwo(result)) return pivoted(rows);
  const isLabelled = columns.length > 1;
  const indexes = [...columns.keys()].filter(
    (index) => (index > 0 || !isLabelled) && isOfNumbers(rows, index),
  );
  return {
    names: indexes.map((index) => columns[index] ?? ''),
    rows: rows.map((row) => [
      isLabelled ? (row[0] ?? null) : '',
      indexes.map((index) => numberIn(row[index]) ?? null),
    ]),
  };
}

const STATUS_COLOURS = new Map([
  ['succeeded', 'var(--color-good)'],
  ['failed', 'var(--color-bad)'],
  ['waiting', 'var(--color-caution)'],
  ['running', 'var(--color-accent)'],
  ['cancelled', 'var(--color-muted)'],
  ['queued', 'var(--color-line-strong)'],
]);

/** The first column gives the labels, and each column of numbers a series. */
export function chartOf(result: Result): { series: Series[]; points: Point[] } | { fault: string } {
  if (isGroupedByTwo(result) && !areDistinct(rowsIn(result), 2))
    return { fault: 'Several rows have the same label and name. Add them up with GROUP BY.' };
  const { names, rows } = widened(result);
  if (names.length === 0) return { fault: 'A chart needs a column of labels, and then columns of numbers.' };
  if (names.length > MAX_SERIES)
    return {
      fault: `A chart has room for ${MAX_SERIES} series, and this query gives ${NUMBER.format(names.length)}.`,
    };
  const isOfDays = rows.every(([label]) => isMidnight(timeIn(label) ?? new Date(0, 0)));
  const interval = (result.interval?.toLowerCase() ?? (isOfDays ? 'day' : 'hour')) as Interval;
  const [titleOf = textOf] = writersFor(result);
  const isOfStatuses = names.every((name) => STATUS_COLOURS.has(name));
  return {
    series: names.map((name) => ({ name, colour: isOfStatuses ? STATUS_COLOURS.get(name) : undefined })),
    points: rows.map(([label, values]) => {
      const time = timeIn(label);
      return {
        label: time ? labelOfPeriod(time.toISOString(), interval) : textOf(label),
        isNamed: !time && typeof label === 'string',
        title: titleOf(label),
        values,
      };
    }),
  };
}
