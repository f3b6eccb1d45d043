import { getTableColumns, type SQL, type SQLChunk, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import type { PgColumn, PgTable } from 'drizzle-orm/pg-core';

type Texts = (string | null)[];

const ESCAPE_OF_JSON_ALONE = /\\[^"\\]/;

/** JSON mostly writes a list as PostgreSQL reads an array, and V8 writes JSON far faster than the driver writes those. */
function asParameter(texts: Texts): string | Texts {
  const json = JSON.stringify(texts);
  return ESCAPE_OF_JSON_ALONE.test(json) ? texts : `{${json.slice(1, -1)}}`;
}

/** Neighbouring rows mostly have the same time, which is dear to write. */
function textsOf(column: PgColumn, values: unknown[]): Texts {
  let last: { value: unknown; text: string } | undefined;
  return values.map((given) => {
    if (given === null || given === undefined) return null;
    const value = given instanceof Date ? given.getTime() : given;
    if (last?.value !== value) last = { value, text: String(column.mapToDriverValue(given)) };
    return last.text;
  });
}

/**
 * Rows that are sent as one array a column, where Drizzle sends one parameter a value. The query's text does not
 * grow with the rows, and it cannot run into PostgreSQL's limit of 65,535 parameters.
 */
export class GivenRows<Table extends PgTable> {
  private readonly columns: [key: string, column: PgColumn][];

  constructor(
    private readonly table: Table,
    isGiven: (key: string) => boolean = () => true,
  ) {
    const all = getTableColumns(table) as Record<string, PgColumn>;
    this.columns = Object.entries(all).filter(([key]) => isGiven(key));
  }

  /** The values of the placeholders. */
  arraysOf(rows: Partial<Table['$inferInsert']>[]): Record<string, string | Texts> {
    const arrays: Record<string, string | Texts> = {};
    for (const [key, column] of this.columns) {
      const values = rows.map((row) => row[key as keyof typeof row]);
      arrays[key] = asParameter(textsOf(column, values));
    }
    return arrays;
  }

  /** A table called `given`, with the columns' own names and types. */
  source(arrayOf: (key: string) => SQLChunk = sql.placeholder): SQL {
    const casts = this.columns.map(([key, column]) => `"${toSnakeCase(key)}"::${column.getSQLType()}`);
    // Under row-level security, an id that has been cast from text cannot be looked up in an index.
    const arrays = this.columns.map(([key, column]) =>
      column.getSQLType() === 'uuid' ? sql`${arrayOf(key)}::uuid[]` : sql`${arrayOf(key)}::text[]`,
    );
    return sql`(select ${sql.raw(casts.join())} from unnest(${sql.join(arrays, sql`,`)}) as texts(${this.names()})) as given`;
  }

  insert(arrayOf?: (key: string) => SQLChunk): SQL {
    return sql`insert into ${this.table} (${this.names()}) select * from ${this.source(arrayOf)}`;
  }

  private names(): SQL {
    return sql.raw(this.columns.map(([key]) => `"${toSnakeCase(key)}"`).join());
  }
}

/** Every row must have the keys of the first. */
export function insertMany<Table extends PgTable>(table: Table, rows: Table['$inferInsert'][]): SQL {
  const given = new GivenRows(table, (key) => key in (rows[0] ?? {}));
  const arrays = given.arraysOf(rows);
  return given.insert((key) => sql.param(arrays[key]));
}
