import type { Json, JsonObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import { grouped, LIMITS, megabytes } from '@/model/limits';
import type { RowSink } from './dialects/dialect';

/** A join can give two columns one name, and a formula gives its column none. Neither may cost a value. */
export function distinctNames(names: string[]): string[] {
  const written = new Set(names);
  const taken = new Set<string>();
  return names.map((given, index) => {
    const base = given || `column_${index + 1}`;
    let name = base;
    for (let count = 2; taken.has(name) || (name !== given && written.has(name)); count += 1)
      name = `${base}_${count}`;
    taken.add(name);
    return name;
  });
}

export function recordOf(names: string[], values: Json[]): JsonObject {
  return Object.fromEntries(names.map((name, index) => [name, values[index] ?? null]));
}

export class TooManyRows extends StepError {
  constructor(limit: string) {
    super(
      'TOO_LARGE',
      `The result has more than ${limit}. Select fewer rows or columns, or read it in pages.`,
    );
  }
}

/** Gives the function that counts each row that is kept, and throws at the first that is past a limit. */
export function rowBudget(maxRows: number = LIMITS.listItems): (row: Json) => void {
  let rows = 0;
  let bytes = 0;
  return (row) => {
    rows += 1;
    bytes += Buffer.byteLength(JSON.stringify(row));
    if (rows > maxRows) throw new TooManyRows(`${grouped(maxRows)} rows`);
    if (bytes > LIMITS.stepOutputBytes) throw new TooManyRows(megabytes(LIMITS.stepOutputBytes));
  };
}

export interface RowSet {
  columns: string[];
  rows: Json[][];
}

/** Fills `kept` with the last set of rows that arrives. */
export function keepingRows(kept: RowSet, maxRows: number = LIMITS.listItems): RowSink {
  let spend = rowBudget(maxRows);
  return {
    maxRows: maxRows + 1,
    columns(names) {
      Object.assign(kept, { columns: distinctNames(names), rows: [] });
      spend = rowBudget(maxRows);
    },
    row(values) {
      spend(values);
      kept.rows.push(values);
    },
  };
}
