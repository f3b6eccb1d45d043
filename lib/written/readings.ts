/** One way to read a value, such as with the day first. It gives undefined for one that cannot be read so. */
export type Reading<Written, Value> = (written: Written) => Value | undefined;

export type Settled<Value> =
  | { values: Value[] }
  /** The value `at` fits no reading, or only one that those before it do not fit. */
  | { fault: 'unreadable' | 'inconsistent'; at: number }
  | { fault: 'ambiguous'; at: number; candidates: [Value, Value] };

function readWhilePossible<Written, Value>(
  column: readonly Written[],
  read: Reading<Written, Value>,
): Value[] {
  const values: Value[] = [];
  for (const written of column) {
    const value = read(written);
    if (value === undefined) break;
    values.push(value);
  }
  return values;
}

/**
 * Reads all of a column in each way that it might be written, so that one clear value, such as 31/01/2026, settles the
 * others. If two ways fit and disagree, nothing is guessed.
 */
export function settle<Written, Value>(
  column: readonly Written[],
  readings: Reading<Written, Value>[],
): Settled<Value> {
  const results = readings.map((read) => readWhilePossible(column, read));
  const [values, others] = results.filter((result) => result.length === column.length);
  if (!values) {
    const at = Math.max(...results.map((result) => result.length));
    const fitsAny = readings.some((read) => read(column[at] as Written) !== undefined);
    return { fault: fitsAny ? 'inconsistent' : 'unreadable', at };
  }
  const at = others
    ? values.findIndex((value, index) => value !== others[index] && String(value) !== String(others[index]))
    : -1;
  if (at < 0) return { values };
  return { fault: 'ambiguous', at, candidates: [values[at] as Value, others?.[at] as Value] };
}
