import { sql } from 'drizzle-orm';
import type { LRUCache } from 'lru-cache';
import type { Database } from '@/db/database';
import { GivenRows } from '@/db/insert-many';
import { runValues } from '@/db/schema/runs';
import { prepare } from '@/db/statement';
import { readJson } from '@/formats/parse-json';
import type { RunAddress } from '@/model/run';
import { textOf } from './delta';
import { costOf, type LargeValue, type ValueRow } from './packer';

export const GIVEN_VALUES = new GivenRows(runValues);

type ValueCache = LRUCache<string, LargeValue>;

const { placeholder } = sql;

// The offset keeps each link a look-up by the primary key.
const selectChains = prepare(
  sql`with recursive chain (id, base_id) as (
      select id, base_id from ${runValues}
      where run_id = ${placeholder('runId')} and id = any(${placeholder('ids')}::uuid[])
    union
      select base.* from chain, lateral (
        select id, base_id from ${runValues} where run_id = ${placeholder('runId')} and id = chain.base_id offset 0) base)
    select id, base_id, (select text from ${runValues} where run_id = ${placeholder('runId')} and id = chain.id)
    from chain`,
  { id: runValues.id, baseId: runValues.baseId, text: runValues.text },
);

function unpack(id: string, rows: Map<string, ValueRow>): LargeValue {
  const deltas: ValueRow[] = [];
  let row = rows.get(id);
  for (; row?.baseId; row = rows.get(row.baseId)) deltas.push(row);
  if (!row) throw new Error(`The large value ${id} is not stored.`);
  const chain = deltas.map(({ text }) => JSON.parse(text));
  const chainCost = deltas.reduce((total, delta) => total + costOf(delta), 0);
  const text = textOf(chain, row.text);
  return { id, text, chainCost, parsed: readJson(text) };
}

export function cacheValue(cache: ValueCache, { runId }: RunAddress, value: LargeValue): void {
  cache.set(`${runId} ${value.id}`, value, { size: value.text.length });
}

/** By id. */
export async function readValues(
  db: Database,
  cache: ValueCache,
  run: RunAddress,
  ids: string[],
): Promise<Map<string, LargeValue | undefined>> {
  const { organizationId, runId } = run;
  const values = new Map(ids.map((id) => [id, cache.get(`${runId} ${id}`)]));
  const missing = [...values.keys()].filter((id) => !values.get(id));
  if (missing.length === 0) return values;
  const rows = await db.tenantAtOnce(organizationId, selectChains({ runId, ids: `{${missing.join()}}` }));
  const byId = new Map(rows.map((row) => [row.id, row]));
  for (const id of missing) {
    const value = unpack(id, byId);
    cacheValue(cache, run, value);
    values.set(id, value);
  }
  return values;
}
