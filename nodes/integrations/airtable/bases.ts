import { ValueError } from '@/expression/syntax/errors';
import { describe, type JsonObject } from '@/lib/json';
import { type Airtable, call, listIn } from './api';
import { type Paging, readPages } from './paging';

/** Also takes an address that is copied from the browser. */
export function baseIdIn(text: string): string {
  const id = /^(?:https:\/\/[^/]+\/)?(app[A-Za-z\d]+)(?:[/?]|$)/.exec(text.trim())?.[1];
  if (!id)
    throw new ValueError(`Expected the id of a base, which begins with "app", but got ${describe(text)}.`);
  return id;
}

export function readBases(
  airtable: Airtable,
  paging: Paging = { allPages: true },
): ReturnType<typeof readPages> {
  return readPages('bases', paging, (offset) =>
    call(airtable, { method: 'GET', path: ['meta', 'bases'], query: offset ? [['offset', offset]] : [] }),
  );
}

export async function readTables(airtable: Airtable, base: string): Promise<JsonObject[]> {
  return listIn(
    await call(airtable, { method: 'GET', path: ['meta', 'bases', base, 'tables'], base }),
    'tables',
  );
}
