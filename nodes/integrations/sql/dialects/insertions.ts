import { isNumeric } from '@/lib/long-number';
import { plainDecimal } from '@/nodes/kit/plain-decimal';
import { joined, type Sql } from './bound-sql';
import type { Insertion } from './dialect';

// The parts of INSERT and MERGE that databases share.

export function rowList({ rows }: Insertion): Sql {
  return joined(rows.map((cells) => ['(', ...joined(cells), ')']));
}

export function insertInto({ table, columns }: Insertion): string {
  return `INSERT INTO ${table} (${columns.join(', ')})`;
}

export function insertValues(insertion: Insertion): Sql {
  return [`${insertInto(insertion)} VALUES `, ...rowList(insertion)];
}

/** What follows `MERGE INTO … kept USING … given`. */
export function mergeClauses({ columns, conflict: { key, set } = { key: [], set: [] } }: Insertion): string {
  const matches = key.map((column) => `kept.${column} = given.${column}`).join(' AND ');
  const changes = set.map((column) => `${column} = given.${column}`).join(', ');
  const values = columns.map((column) => `given.${column}`).join(', ');
  const update = changes && ` WHEN MATCHED THEN UPDATE SET ${changes}`;
  return ` ON (${matches})${update} WHEN NOT MATCHED THEN INSERT (${columns.join(', ')}) VALUES (${values})`;
}

/** Several rows of one VALUES list must agree in type, which text always does. */
export function asText(value: unknown): Sql | undefined {
  if (typeof value === 'boolean') return [{ value: String(value) }];
  return isNumeric(value) ? [{ value: plainDecimal(value) }] : undefined;
}
