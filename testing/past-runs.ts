import { getTableColumns, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import { runs, steps } from '@/db/schema/runs';
import { system } from '@/db/system';

function insertCopies(table, condition, changes) {
  const names = Object.keys(getTableColumns(table)).map(toSnakeCase);
  const values = names.map((name) => changes[name] ?? `original.${name}`);
  return sql`insert into ${table} (${sql.raw(names.join())})
    select ${sql.raw(values.join())} from copies, ${table} original where ${condition}`;
}

/**
 * Stores copies of a finished run, as if they had run at even distances over the last days, the oldest first. In the
 * logs of each, `#` becomes its number. Gives the oldest one's id.
 */
export async function copyIntoThePast(db, runId: string, { count = 1, days = 1 }): Promise<string> {
  const ofRun = { id: 'copies.id', created_at: 'created_at - ago', finished_at: 'finished_at - ago' };
  const ofStep = {
    run_id: 'copies.id',
    started_at: 'started_at - ago',
    finished_at: 'finished_at - ago',
    logs: `regexp_replace(replace(logs, '#', n::text), '"at":[0-9]+', '"at":' || round(1000 * extract(epoch from started_at - ago)), 'g')`,
  };
  const [{ id }] = await system(db, (queries) =>
    queries.execute(sql`
      with copies as materialized (
        select n, ago, uuidv7(-ago) as id
        from generate_series(1, ${count}::int) n, make_interval(secs => ${days * 86_400}::float8 * (${count} + 1 - n) / ${count}) ago
      ), copied_runs as (${insertCopies(runs, sql`original.id = ${runId}`, ofRun)}
      ), copied_steps as (${insertCopies(steps, sql`original.run_id = ${runId}`, ofStep)})
      select id from copies where n = 1`),
  );
  return id;
}
