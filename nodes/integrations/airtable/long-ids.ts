import { isLongId } from '@/lib/long-number';

/**
 * Only a text field keeps all the digits of such a number, and a text field takes no JSON number. This is a replacer for
 * `JSON.stringify`, which has already called `toJSON` on `value`.
 */
export function longIdsAsText(this: Record<string, unknown>, key: string, value: unknown): unknown {
  return isLongId(this[key]) ? String(this[key]) : value;
}
