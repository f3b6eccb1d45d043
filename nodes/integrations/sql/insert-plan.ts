import { ValueError } from '@/expression/syntax/errors';
import { toText } from '@/expression/values/values';
import { toZone } from '@/expression/values/zones';
import { inBatches } from '@/lib/batches';
import type { Json, JsonObject } from '@/lib/json';
import { suggest } from '@/lib/nearest';
import { StepError } from '@/model/errors';
import type { ConfigOf } from '@/model/node-definition';
import { inField } from '@/nodes/kit/in-field';
import { named, type Table } from './catalog';
import { BadValue, columnValues, type ReadingOptions } from './column-values';
import type { Parameter, Sql } from './dialects/bound-sql';
import type { Column, Dialect } from './dialects/dialect';
import type { insertNode } from './insert';

type Options = Pick<
  ConfigOf<typeof insertNode>,
  'onConflict' | 'key' | 'extraFields' | 'decimalMark' | 'dateOrder' | 'timezone'
>;

export interface Target {
  dialect: Dialect;
  table: Table;
  columns: Column[];
  /** The columns of each, where the server does not check that an upsert's key has one. */
  uniqueIndexes?: string[][] | undefined;
}

export interface Row {
  /** Its record's place in the list, from 0. */
  index: number;
  /** In the table's order. */
  columns: Column[];
  values: Json[];
  /** Alike for keys that a server may take as equal. Undefined when there is no key to compare. */
  identity: string | undefined;
}

export interface InsertPlan {
  table: Table;
  rows: Row[];
  /** Cuts rows into those of each statement, in their order. */
  batches(rows: Row[]): Row[][];
  statement(batch: Row[]): Sql;
}

/** Expressions count items from 0, and people count rows from 1. */
export function placeOf(index: number, column: string | undefined): string {
  return `Field "rows", item ${index} (row ${index + 1})${column ? `, column "${column}"` : ''}`;
}

function noColumn({ table, columns }: Target, name: string, mend = ''): ValueError {
  const hint = suggest(
    name,
    columns.map((column) => column.name),
  );
  return new ValueError(`The table "${table.path}" has no column "${name}"${hint}${mend}`);
}

function columnFinder({ columns }: Target): (name: string) => Column | undefined {
  const found = new Map<string, Column | undefined>();
  return (name) => {
    if (!found.has(name))
      found.set(
        name,
        named(columns, (column) => [column.name], name),
      );
    return found.get(name);
  };
}

function keyOf(target: Target, { onConflict, key }: Options): Column[] {
  if (onConflict === 'fail') return [];
  const find = columnFinder(target);
  const given = key.map((name) => {
    const column = find(name);
    if (!column) throw noColumn(target, name);
    return column;
  });
  const columns = given.length > 0 ? given : target.columns.filter(({ isKey }) => isKey);
  const { table, uniqueIndexes } = target;
  if (columns.length === 0)
    throw new ValueError(
      `The table "${table.path}" has no primary key, so name the columns that tell its rows apart.`,
    );
  const names = columns.map(({ name }) => name);
  if (uniqueIndexes && !uniqueIndexes.some((index) => index.every((name) => names.includes(name))))
    throw new ValueError(
      `The table "${table.path}" has no unique index on (${names.join(', ')}), so the server would not find the rows that are there.`,
    );
  return columns;
}

type Fields = Map<Column, Json>;

function fieldsReader(
  target: Target,
  key: Column[],
  { extraFields }: Options,
): (record: JsonObject) => Fields {
  const find = columnFinder(target);
  return (record) => {
    const fields: Fields = new Map();
    for (const [name, value] of Object.entries(record)) {
      const column = find(name);
      if (!column && extraFields === 'fail')
        throw noColumn(target, name, ' Set "extraFields" to "ignore" to leave it out.');
      if (column && fields.has(column))
        throw new ValueError(`Two fields are for the column "${column.name}".`);
      if (column) fields.set(column, value);
    }
    if (fields.size === 0) throw new ValueError(`None of its fields is a column of "${target.table.path}".`);
    const missing = key.find((column) => !fields.has(column));
    if (missing) throw new ValueError(`It lacks "${missing.name}", which tells whether its row is there.`);
    return fields;
  };
}

/** Replaces the column's value in each record with what the server is sent. */
function readColumnOf(records: Fields[], column: Column, options: ReadingOptions): void {
  if (!records.some((fields) => fields.has(column))) return;
  try {
    const values = columnValues(
      records.map((fields) => fields.get(column) ?? null),
      column,
      options,
    );
    for (const [index, fields] of records.entries())
      if (fields.has(column)) fields.set(column, values[index] ?? null);
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
    throw new StepError('BAD_DATA', `${placeOf(error.at, column.name)}: ${error.message}`, {
      details: { row: error.at + 1, column: column.name },
    });
  }
}

function rowsOf(target: Target, records: JsonObject[], key: Column[], options: Options): Row[] {
  const { decimalMark, dateOrder, timezone } = options;
  const zone = timezone ? inField('timezone', () => toZone(timezone)) : undefined;
  const read = fieldsReader(target, key, options);
  const all = records.map((record, index) => inField('rows', () => read(record), index));
  for (const column of target.columns)
    readColumnOf(all, column, { dialect: target.dialect, decimalMark, dateOrder, zone });
  return all.map((fields, index) => {
    const columns = target.columns.filter((column) => fields.has(column));
    const keyTexts = key.map((column) =>
      toText(fields.get(column) ?? null)
        .trimEnd()
        .toLowerCase(),
    );
    return {
      index,
      columns,
      values: columns.map((column) => fields.get(column) ?? null),
      identity: key.length > 0 ? JSON.stringify(keyTexts) : undefined,
    };
  });
}

function cellFor(value: Json, column: Column, dialect: Dialect): Sql {
  const isBytes = column.kind === 'binary' && typeof value === 'string';
  const parameter = isBytes ? Buffer.from(value, 'base64') : (value as Parameter | null);
  return dialect.cell?.(parameter, column) ?? [parameter === null ? 'NULL' : { value: parameter }];
}

/** One statement has one list of columns, and cannot update a row twice. */
function clashes({ columns, identity }: Row, batch: Row[]): boolean {
  const [{ columns: others = [] } = {}] = batch;
  if (columns.length !== others.length || columns.some((column, index) => column !== others[index]))
    return true;
  return identity !== undefined && batch.some((row) => row.identity === identity);
}

export function planInsert(target: Target, records: JsonObject[], options: Options): InsertPlan {
  const { dialect, table } = target;
  const key = inField('key', () => keyOf(target, options));
  const quoted = (columns: Column[]): string[] => columns.map(({ name }) => dialect.quote(name));
  return {
    table,
    rows: rowsOf(target, records, key, options),
    batches: (rows) =>
      inBatches(rows, {
        maxItems: dialect.limits.rows,
        maxSize: dialect.limits.parameters,
        sizeOf: ({ values }) => values.length,
        clashes,
      }),
    statement(batch) {
      const columns = batch[0]?.columns ?? [];
      const set = options.onConflict === 'update' ? columns.filter((column) => !key.includes(column)) : [];
      return dialect.insert({
        table: table.quoted,
        columns: quoted(columns),
        kinds: columns.map(({ kind }) => kind),
        rows: batch.map(({ values }) =>
          columns.map((column, at) => cellFor(values[at] ?? null, column, dialect)),
        ),
        conflict: key.length > 0 ? { key: quoted(key), set: quoted(set) } : undefined,
      });
    },
  };
}
