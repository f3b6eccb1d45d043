import { ValueError } from '@/expression/errors';
import { toText } from '@/expression/values';
import type { Json, JsonObject } from '@/model/json';
import { suggest } from '@/model/nearest';
import type { ConfigOf } from '@/model/node-definition';
import { inField } from '../in-field';
import { inBatches } from './batches';
import type { Sql } from './bound-sql';
import { named, type Table } from './catalog';
import { cellFor } from './cells';
import type { Column, Dialect } from './dialects/dialect';
import type { insertNode } from './insert';

type Options = Pick<ConfigOf<typeof insertNode>, 'onConflict' | 'key' | 'extraFields'>;

export interface Target {
  dialect: Dialect;
  table: Table;
  columns: Column[];
}

interface Row {
  /** In the table's order. */
  columns: Column[];
  cells: Sql[];
  /** Alike for keys that a server may take as equal. Undefined when there is no key to compare. */
  identity: string | undefined;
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
  if (columns.length > 0) return columns;
  throw new ValueError(
    `The table "${target.table.path}" has no primary key, so name the columns that tell its rows apart.`,
  );
}

function rowReader(target: Target, key: Column[], { extraFields }: Options): (record: JsonObject) => Row {
  const find = columnFinder(target);
  return (record) => {
    const values = new Map<Column, Json>();
    for (const [name, value] of Object.entries(record)) {
      const column = find(name);
      if (!column && extraFields === 'fail')
        throw noColumn(target, name, ' Set "extraFields" to "ignore" to leave it out.');
      if (column && values.has(column))
        throw new ValueError(`Two fields are for the column "${column.name}".`);
      if (column) values.set(column, value);
    }
    if (values.size === 0) throw new ValueError(`None of its fields is a column of "${target.table.path}".`);
    const missing = key.find((column) => !values.has(column));
    if (missing) throw new ValueError(`It lacks "${missing.name}", which tells whether its row is there.`);
    const columns = target.columns.filter((column) => values.has(column));
    const keyTexts = key.map((column) =>
      toText(values.get(column) ?? null)
        .trimEnd()
        .toLowerCase(),
    );
    return {
      columns,
      cells: columns.map((column) => cellFor(values.get(column) ?? null, column, target.dialect)),
      identity: key.length > 0 ? JSON.stringify(keyTexts) : undefined,
    };
  };
}

/** One statement has one list of columns, and cannot update a row twice. */
function clashes({ columns, identity }: Row, batch: Row[]): boolean {
  const [{ columns: others = [] } = {}] = batch;
  if (columns.length !== others.length || columns.some((column, index) => column !== others[index]))
    return true;
  return identity !== undefined && batch.some((row) => row.identity === identity);
}

/** The statements that write these records, in their order. */
export function planInsert(target: Target, records: JsonObject[], options: Options): Sql[] {
  const { dialect, table } = target;
  const key = inField('key', () => keyOf(target, options));
  const read = rowReader(target, key, options);
  const rows = records.map((record, index) => inField('rows', () => read(record), index));
  const quoted = (columns: Column[]): string[] => columns.map(({ name }) => dialect.quote(name));
  const batches = inBatches(rows, {
    mostItems: dialect.limits.rows,
    mostParameters: dialect.limits.parameters,
    parametersOf: ({ cells }) => cells.length,
    clashes,
  });
  return batches.map((batch) => {
    const columns = batch[0]?.columns ?? [];
    const set = options.onConflict === 'update' ? columns.filter((column) => !key.includes(column)) : [];
    return dialect.insert({
      table: table.quoted,
      columns: quoted(columns),
      kinds: columns.map(({ kind }) => kind),
      rows: batch.map(({ cells }) => cells),
      conflict: key.length > 0 ? { key: quoted(key), set: quoted(set) } : undefined,
    });
  });
}
