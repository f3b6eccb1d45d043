import type { Json } from '@/lib/json';

export function fromBson(value: unknown): Json {
  if (value === null || value === undefined) return null;
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (Array.isArray(value)) return value.map(fromBson);
  if (value instanceof Date) return value.toJSON();
  if (Object.getPrototypeOf(value) === Object.prototype)
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, fromBson(inner)]));

  const typed = value as { _bsontype?: string; toJSON?(): unknown };
  const isText =
    value instanceof RegExp || typed._bsontype === 'Decimal128' || typed._bsontype === 'Timestamp';
  return isText ? String(value) : fromBson(typed.toJSON?.());
}
