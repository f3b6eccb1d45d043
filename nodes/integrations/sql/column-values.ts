import { DateTime, type Zone } from 'luxon';
import { dateText } from '@/expression/values/instants';
import { fromJsonText } from '@/expression/values/values';
import { describe, isListOrObject, isObject, type Json } from '@/lib/json';
import { isNumeric } from '@/lib/long-number';
import { type Cell, type CellType, type Conventions, readColumn } from '@/lib/written/columns';
import { readTime } from '@/lib/written/dates';
import { messageOf } from '@/model/errors';
import type { Column, ColumnKind, Dialect } from './dialects/dialect';

// Values are read here, as `table.read` reads them, since each server would guess in a way of its own.

export interface ReadingOptions extends Conventions {
  dialect: Dialect;
  /** The zone of the times that have none, in the table and in the records. */
  zone: Zone | undefined;
}

/** What is wrong with the value at this index of a column. */
export class BadValue extends Error {
  constructor(
    readonly at: number,
    message: string,
  ) {
    super(message);
  }
}

const CELL_TYPES: Partial<Record<ColumnKind, CellType>> = {
  number: 'number',
  boolean: 'boolean',
  date: 'date',
  wallTime: 'date',
  instant: 'date',
};
const WHOLE_TYPES = /^(tiny|small|medium|big)?int(eger)?\b/;
const DATE_PARTS = /^(.{10})(?:T(.{8})(\.\d+)?(.+)?)?$/;
const LIKE_A_DOCUMENT = /^\s*[[{]/;
const ARRAY_LITERAL = /^\s*(\{|\[-?\d+:)/;
const SEPARATOR = /[,;|\n]/;

function mapValues<Result>(values: Json[], read: (value: Json, at: number) => Result): Result[] {
  return values.map((value, at) => {
    try {
      return read(value, at);
    } catch (error) {
      throw new BadValue(at, messageOf(error));
    }
  });
}

/** A date in ISO 8601, as a column of this kind takes it. */
function fittedDate(date: string, kind: ColumnKind, zone: Zone | undefined): string {
  const [, day = '', clock = '00:00:00', fraction = '', offset = ''] = DATE_PARTS.exec(date) ?? [];
  const inZone = (format: string): string =>
    DateTime.fromISO(`${day}T${clock}${offset}`, { zone }).toFormat(format);
  if (kind === 'instant') return `${day}T${clock}${fraction}${offset || (zone ? inZone('ZZ') : '')}`;
  if (kind === 'date') return zone && offset ? inZone('yyyy-MM-dd') : day;
  if (zone && offset) return inZone("yyyy-MM-dd'T'HH:mm:ss") + fraction;
  // Both dropping the offset and moving to UTC would leave some tables with a wrong time.
  if (/[1-9]/.test(offset))
    throw new Error(
      `${date} has an offset, and the column has none. Set "timezone" to the zone that its times are in.`,
    );
  return `${day}T${clock}${fraction}`;
}

function cellOf(value: Json, type: CellType): Cell {
  if (type === 'number' && typeof value === 'boolean') return Number(value);
  if (!isListOrObject(value)) return value;
  return (type === 'date' && isObject(value) && dateText(value)) || JSON.stringify(value);
}

function typedValues(values: Json[], column: Column, type: CellType, options: ReadingOptions): Json[] {
  const isServersOwn = values.map((value) => options.dialect.takesAsItIs?.(String(value), column));
  const cells = mapValues(values, (value, at) => (isServersOwn[at] ? null : cellOf(value, type)));
  const read = readColumn(cells, type, options);
  if ('reason' in read) throw new BadValue(read.at, `${describe(cells[read.at] ?? null)} ${read.reason}`);
  const isWhole = WHOLE_TYPES.test(column.baseType);
  return mapValues(read.values, (value, at) => {
    if (isServersOwn[at]) return values[at] ?? null;
    // MySQL would round it.
    if (isWhole && isNumeric(value) && !Number.isInteger(value) && !/^-?\d+$/.test(String(value)))
      throw new Error(`${describe(cells[at] ?? null)} is not a whole number.`);
    return typeof value === 'string' ? fittedDate(value, column.kind, options.zone) : value;
  });
}

/** JSON text stands for the value that it spells. Other text is a string, unless it begins as a list or an object. */
function documentIn(text: string): Json {
  try {
    return fromJsonText(text);
  } catch (error) {
    if (LIKE_A_DOCUMENT.test(text)) throw error;
    return text;
  }
}

function timeOfDay(text: string, baseType: string): string {
  const time = readTime(text.trim());
  // The server would drop the offset, and with no day "timezone" cannot tell how far to move the time.
  if (time && /[+-](?!00:00)/.test(time) && !baseType.includes('with time zone'))
    throw new Error(`${describe(text)} has an offset, and the column has none. Give the time without it.`);
  return time ?? text;
}

function plainValue(value: Json, { kind, baseType }: Column): Json {
  if (kind === 'json')
    return value === null ? null : JSON.stringify(typeof value === 'string' ? documentIn(value) : value);
  if (
    kind === 'binary' &&
    value !== null &&
    !(typeof value === 'string' && /^[A-Za-z\d+/]*={0,2}$/.test(value))
  )
    throw new Error(`Bytes are given as Base64 text, not as ${describe(value)}.`);
  if (kind === 'time' && typeof value === 'string') return timeOfDay(value, baseType);
  // PostgreSQL reads "1,5 hours" as a day and five hours.
  if (baseType.startsWith('interval') && typeof value === 'string' && /\d,\d/.test(value))
    throw new Error(`${describe(value)} has a comma in a number. Write an interval as in "1.5 hours".`);
  return isListOrObject(value) ? JSON.stringify(value) : value;
}

/** A form or an XML document gives a list of one as that value alone. Text in PostgreSQL's own braces stays text. */
function listIn(value: Json): Json {
  if (value === null || Array.isArray(value)) return value;
  if (typeof value !== 'string') return [value];
  if (ARRAY_LITERAL.test(value)) return value;
  if (LIKE_A_DOCUMENT.test(value)) return fromJsonText(value);
  if (SEPARATOR.test(value))
    throw new Error(`${describe(value)} could be one item or several. Give a list, such as split() makes.`);
  return [value];
}

/** The items of all lists are read as one column. */
function listValues(values: Json[], column: Column, itemKind: ColumnKind, options: ReadingOptions): Json[] {
  const lists = mapValues(values, listIn);
  const items: Json[] = [];
  const owners: number[] = [];
  const mapItems = (list: Json[], change: (item: Json) => Json): Json[] =>
    list.map((item) => (Array.isArray(item) && itemKind !== 'json' ? mapItems(item, change) : change(item)));
  for (const [at, list] of lists.entries())
    if (Array.isArray(list)) mapItems(list, (item) => owners.push(at) && items.push(item));
  try {
    const read = columnValues(items, { ...column, kind: itemKind, itemKind: undefined }, options).values();
    const next = (): Json => {
      const item = read.next().value ?? null;
      return itemKind === 'binary' && item
        ? `\\x${Buffer.from(String(item), 'base64').toString('hex')}`
        : item;
    };
    return lists.map((list) => (Array.isArray(list) ? mapItems(list, next) : list));
  } catch (error) {
    throw error instanceof BadValue ? new BadValue(owners[error.at] ?? 0, error.message) : error;
  }
}

/** All the values for one column, in the forms that every server reads alike. Throws a `BadValue`. */
export function columnValues(given: Json[], column: Column, options: ReadingOptions): Json[] {
  const { kind, itemKind } = column;
  // An empty cell of a CSV file is text, which some servers would store as 0 or as the year 1900.
  const values =
    kind === 'text'
      ? given
      : given.map((value) => (typeof value === 'string' && !value.trim() ? null : value));
  if (itemKind) return listValues(values, column, itemKind, options);
  const type = CELL_TYPES[kind];
  return type
    ? typedValues(values, column, type, options)
    : mapValues(values, (value) => plainValue(value, column));
}
