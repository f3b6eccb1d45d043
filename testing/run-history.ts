import { sql } from 'drizzle-orm';
import { openDatabase } from '../db/database';
import { databaseUrlFor } from '../runtime/installation/operator-database';
import { graph } from './graph';

export function openDatabaseOf(installation) {
  const db = openDatabase(databaseUrlFor(installation.data));
  return { ...db, [Symbol.asyncDispose]: db.close };
}

/** The process that made-up runs belong to. */
export function historyFile(name: string) {
  const file = graph({ check: ['log'], book: ['log'], reply: ['log'] }, ['start > check > book > reply']);
  return { ...file, name };
}

/**
 * Writes ended runs with their steps straight into the tables, evenly from `from` to `to`, as nothing else can
 * make a past. They are the same each time: about 4% fail, 1% are cancelled and 10% call a model.
 * `queries` is the system handle's, and each process must be a published `historyFile`.
 */
export function writeHistory(queries, { processIds, count, from, to }) {
  const [start, end] = [new Date(from).getTime(), new Date(to).getTime()];
  const chance = (salt) =>
    sql`((hashtextextended(n::text, ${sql.raw(String(salt))}) & 1048575) / 1048576::float8)`;
  return queries.execute(sql`
    with planned as materialized (
      select (overlay(overlay(replace(gen_random_uuid()::text, '-', '') placing lpad(to_hex(at), 12, '0') from 1)
          placing '7' from 13))::uuid as id,
        n, process.id as process_id, organization_id, published_version_id, to_timestamp(at / 1000.0) as created_at,
        floor(20 * exp(7 * ${chance(1)} ^ 2)) * interval '1 ms' as took,
        case when ${chance(2)} < 0.04 then 'failed' when ${chance(2)} < 0.05 then 'cancelled' else 'succeeded' end as status,
        case when ${chance(3)} < 0.8 then 'book' else 'check' end as weak_node
      from generate_series(0, ${count}::int - 1) as n
      cross join lateral (select ${start}::bigint + n * ${end - start}::bigint / ${count}::int as at) as accepted
      join processes as process
        on process.id = (${sql.param(processIds)}::text[]::uuid[])[1 + floor(${processIds.length}::int * ${chance(4)} ^ 2)]
      order by n
    ), made as (
      select *, case when status = 'failed'
        then format('{"message":"The warehouse answered 503.","node":"%s","code":"HTTP_STATUS"}', weak_node) end as error
      from planned
    ), added_runs as (
      insert into runs (id, organization_id, process_id, version_id, status, mode, trigger_type, input, output, error,
        created_at, finished_at)
      select id, organization_id, process_id, published_version_id, status, 'express', 'webhook',
        format('{"order":"PO-%s","lines":[{"sku":"%s","quantity":2}],"dock":"North 4"}', n, md5(n::text)),
        '{"booked":true}', error, created_at, created_at + took
      from made
    ), added_calls as (
      insert into model_calls (id, organization_id, process_id, run_id, step, connection, provider, model,
        prompt_tokens, completion_tokens, created_at)
      select id, organization_id, process_id, id, 'check', 'Models', 'openai', 'small', 200 + n % 700, 20 + n % 90, created_at
      from made where ${chance(5)} < 0.1
    )
    insert into steps (organization_id, run_id, node, path, status, attempts, ports, error, bookkeeping, started_at, finished_at)
    select organization_id, id, node, '', case when fails then 'failed' else 'succeeded' end, 1, '["main"]',
      case when fails then error end, '{"sources":[],"spentMs":0}', created_at + took * begins, created_at + took * ends
    from made,
      (values ('start', 0, 0), ('check', 0, 0.2), ('book', 0.2, 0.9), ('reply', 0.9, 1)) as step(node, begins, ends),
      lateral (select status = 'failed' and node = weak_node as fails) as outcome
    where status <> 'failed' or begins <= case weak_node when 'book' then 0.2 else 0 end`);
}
