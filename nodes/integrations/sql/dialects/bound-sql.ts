import { isListOrObject, type Json } from '@/lib/json';
import type { Numeric } from '@/lib/long-number';

/** A list is one of PostgreSQL's arrays. */
export type Parameter = string | Numeric | boolean | Uint8Array | Json[];

export interface Bound {
  value: Parameter;
  /** Nothing round it tells the server its type. */
  standsAlone?: boolean;
}

/** SQL as texts, which only authors and we write, and values, which travel apart from them. */
export type Sql = (string | Bound)[];

/** Nil is written out, as no one type of parameter suits every column. A list or an object becomes JSON. */
export function bound(value: Json): string | Bound {
  if (value === null) return 'NULL';
  return { value: isListOrObject(value) ? JSON.stringify(value) : value };
}

export function joined(parts: Sql[], separator = ', '): Sql {
  return parts.flatMap((part, index) => (index === 0 ? part : [separator, ...part]));
}

export function parameterCount(sql: Sql): number {
  return sql.filter((part) => typeof part !== 'string').length;
}
