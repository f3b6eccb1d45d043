import { ValueError } from '@/expression/errors';
import { describe, type Json } from '@/model/json';
import type { Parameter, Sql } from './bound-sql';
import type { Column, ColumnKind, Dialect } from './dialects/dialect';

const ISO_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(?:Z|[+-]\d\d(?::?\d\d)?)?$/;
const NEVER_EMPTY: ColumnKind[] = ['number', 'date', 'wallTime', 'instant'];

function bytesFrom(value: Json, { name }: Column): Uint8Array {
  if (typeof value === 'string' && /^[A-Za-z\d+/]*={0,2}$/.test(value)) return Buffer.from(value, 'base64');
  throw new ValueError(`The column "${name}" takes bytes as Base64 text, not ${describe(value)}.`);
}

function parameterFor(value: Json, column: Column): Parameter | null {
  const { kind } = column;
  // An empty cell of a CSV file is text, which some servers would store as 0 or as the year 1900.
  if (value === null || (value === '' && NEVER_EMPTY.includes(kind))) return null;
  if (kind === 'json') return JSON.stringify(value);
  if (kind === 'binary') return bytesFrom(value, column);
  if (typeof value === 'object')
    return kind === 'array' && Array.isArray(value) ? value : JSON.stringify(value);
  // A column without a zone gets the date and time as they are written.
  if (typeof value === 'string' && kind === 'date') return value.replace(ISO_TIME, '$1');
  return typeof value === 'string' && kind === 'wallTime' ? value.replace(ISO_TIME, '$1T$2') : value;
}

export function cellFor(value: Json, column: Column, dialect: Dialect): Sql {
  const parameter = parameterFor(value, column);
  return dialect.cell?.(parameter, column) ?? [parameter === null ? 'NULL' : { value: parameter }];
}
