import { isEmpty } from '@/expression/values/values';
import { readPath } from '@/formats/field-path';
import { describe, isObject, type Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { PagingSettings } from './paging-settings';

const MAX_SEARCH_DEPTH = 4;
const NEXT_PAGE_NAME = /(^|\.)next_?(page)?_?(token|cursor|link|url)?$/i;
const MAX_QUOTED_CHARACTERS = 200;

/** As `readPath`, where -1 is a list's last item. */
export function readField(data: Json, path: string): Json | undefined {
  const [, listPath, rest] = /^(.*?)(?:^|\.|\[)-1(?:\]\.?|\.|$)(.*)$/.exec(path) ?? [];
  if (rest === undefined) return readPath(data, path);
  const list = listPath ? readPath(data, listPath) : data;
  const last = Array.isArray(list) ? (list.at(-1) ?? null) : null;
  return rest ? readField(last, rest) : last;
}

/** Each field of a reply that is not inside a list, by its path. */
function* fieldsIn(data: Json, above: string[] = []): Generator<[path: string, value: Json]> {
  if (!isObject(data) || above.length === MAX_SEARCH_DEPTH) return;
  for (const [key, value] of Object.entries(data)) {
    yield [[...above, key].join('.'), value];
    yield* fieldsIn(value, [...above, key]);
  }
}

/** The path of a field that looks like the way to a next page. */
export function likelyNextField(data: Json): string | undefined {
  return fieldsIn(data).find(
    ([path, value]) => NEXT_PAGE_NAME.test(path) && typeof value === 'string' && value !== '',
  )?.[0];
}

function likelyItemsField(data: Json): string | undefined {
  return fieldsIn(data).find(
    ([path, value]) => Array.isArray(value) && (!path.includes('.') || isObject(value[0])),
  )?.[0];
}

/** GraphQL servers and others report a failure with the status 200. */
function reportedError(data: Json): Json | undefined {
  return [readPath(data, 'error'), readPath(data, 'errors')].find((error) => error && !isEmpty(error));
}

export function itemsIn(data: Json, { items: path }: PagingSettings, page: number): Json[] {
  const found = path === undefined ? data : readPath(data, path);
  if (Array.isArray(found)) return found;
  const error = reportedError(data);
  if (error) {
    const quoted = JSON.stringify(error).slice(0, MAX_QUOTED_CHARACTERS);
    throw new StepError('HTTP_PAGING', `Page ${page} has an error in place of its items: ${quoted}`);
  }
  const other = likelyItemsField(data);
  // Some services leave out a list that is empty. A first page with some other list tells of a wrong name.
  const isLeftOut = found === undefined && (isObject(data) || isEmpty(data)) && !(page === 1 && other);
  if (found === null || isLeftOut) return [];
  const place = path === undefined ? 'The reply' : `The reply's field "${path}"`;
  const advice = other ? ` Set the items of paging to ${describe(other)}, if that is the one.` : '';
  throw new StepError('HTTP_PAGING', `${place} is ${describe(found ?? null)}, and not a list.${advice}`);
}
