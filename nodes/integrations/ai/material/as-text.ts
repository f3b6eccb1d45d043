import { isObject, type Json, type JsonObject } from '@/lib/json';
import { METADATA_KEY } from '@/model/schema';

/** Our own nodes say some things twice, and every token is paid for. */
function isRedundant(object: JsonObject, key: string): boolean {
  if (key === 'pages') return METADATA_KEY in object && typeof object.text === 'string';
  return key === METADATA_KEY || (key === 'body_html' && Boolean(object.body));
}

function linesOf(value: Json, indent: string): string {
  if (Array.isArray(value) && value.length > 0)
    return value.map((item) => `\n${indent}- ${JSON.stringify(item)}`).join('');
  if (!isObject(value)) {
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    return text.includes('\n') ? `\n${text}\n` : ` ${text}`;
  }
  return Object.entries(value)
    .filter(([key]) => !isRedundant(value, key))
    .map(([key, field]) => `\n${indent}${key}:${linesOf(field, `${indent}  `)}`)
    .join('');
}

/** A value for a model to read. Text keeps its line ends and a list has an item a line, so it can be cut into parts. */
export function asText(value: Json): string {
  return typeof value === 'string' ? value : linesOf(value ?? '', '').trim();
}

/** Whether it holds no value, whatever its fields are called. */
export function isBlank(value: Json): boolean {
  if (Array.isArray(value)) return value.every(isBlank);
  if (isObject(value))
    return Object.entries(value).every(([key, field]) => isRedundant(value, key) || isBlank(field));
  return value === null || (typeof value === 'string' && value.trim() === '');
}
