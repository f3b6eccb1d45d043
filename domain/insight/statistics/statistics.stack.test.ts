import { sql } from 'drizzle-orm';
import { describe, expect, test } from 'vitest';
import { system } from '@/db/system';
import { RUNS_PER_BATCH } from '@/domain/automation/statistics/counting';
import { countRuns } from '@/domain/automation/workers/statistics';
import { historyFile, writeHistory } from '@/testing/run-history';
import { startStack } from '@/testing/stack';
import { readNodeFigures } from './node-figures';
import { readRunFigures } from './run-figures';

// Without a worker, so that the tests say when runs are counted.
const stack = await startStack({ worker: false });
const { platform } = stack;
const query = async (statement) => [...(await system(platform.db, (queries) => queries.execute(statement)))];

// The clocks of New York, Berlin, Lord Howe and Chatham all change in these weeks.
const SPRING = { from: new Date('2025-03-05T07:15:00Z'), to: new Date('2025-04-09T18:45:00Z') };

async function withHistory(count) {
  const org = await stack.newOrganization();
  const processIds = [(await org.push(historyFile('A'))).id, (await org.push(historyFile('B'))).id];
  const write = (queries, more = count) =>
    writeHistory(queries, { processIds, count: more, from: '2025-03-04', to: '2025-04-11' });
  await system(platform.db, write);
  const figures = (request = {}) => readRunFigures(platform, org.actor, { ...SPRING, ...request });
  const nodes = (request = {}) => readNodeFigures(platform, org.actor, { ...SPRING, ...request }, 100);
  const inRange = sql`runs.organization_id = ${org.organizationId}
    and runs.created_at >= ${SPRING.from.toISOString()} and runs.created_at < ${SPRING.to.toISOString()}`;
  const countDirectly = async () =>
    (await query(sql`select count(*)::int from runs where ${inRange}`))[0].count;
  return { ...org, processIds, write, figures, nodes, inRange, countDirectly };
}

describe.each(['none', 'some', 'all'])('with %s of the runs counted', (counted) => {
  let prepared: Promise<object>;
  async function prepare() {
    const org = await withHistory(1_500);
    if (counted !== 'none') await countRuns(platform);
    await system(platform.db, (queries) => org.write(queries, 701));
    if (counted === 'all') await countRuns(platform);
    return org;
  }
  const organization = () => {
    prepared ??= prepare();
    return prepared;
  };

  test.each([
    ['UTC', 'day'],
    ['America/New_York', 'day'],
    ['Asia/Kolkata', 'day'],
    ['Asia/Kathmandu', 'hour'],
    ['Pacific/Chatham', 'day'],
    ['Australia/Lord_Howe', 'day'],
    ['Europe/Berlin', 'week'],
    ['America/St_Johns', 'month'],
  ])("figures in %s by %s equal PostgreSQL's own count", async (timeZone, interval) => {
    const org = await organization();
    const direct = await query(sql`
      select (1000 * date_part('epoch', greatest(date_trunc(${interval}, created_at, ${timeZone}), ${SPRING.from.toISOString()}))) as start,
        count(*)::int as total, count(*) filter (where status = 'failed')::int as failed,
        count(*) filter (where status = 'cancelled')::int as cancelled,
        coalesce(sum((select sum(prompt_tokens) from model_calls where run_id = runs.id)), 0)::int as "promptTokens"
      from runs where ${org.inRange} group by 1 order by 1`);
    const periods = (await org.figures({ timeZone, interval })).filter(({ total }) => total > 0);
    expect(periods.map((period) => ({ ...period, start: period.from.getTime() }))).toMatchObject(direct);
  });

  test("each process's percentiles are within 5% of the true ones", async () => {
    const org = await organization();
    const direct = await query(sql`
      select process_id as "processId", count(*)::int as total,
        percentile_disc(0.5) within group (order by ms) as p50, percentile_disc(0.95) within group (order by ms) as p95
      from runs, lateral (select 1000 * date_part('epoch', finished_at - created_at) as ms) as took
      where ${org.inRange} group by 1 order by 1`);
    const byProcess = await org.figures({ byProcess: true });
    expect(byProcess).toHaveLength(2);
    for (const [index, { processId, total, p50, p95 }] of direct.entries()) {
      expect(byProcess[index]).toMatchObject({ processId, total });
      expect(Math.abs(byProcess[index].p50Ms / p50 - 1)).toBeLessThan(0.05);
      expect(Math.abs(byProcess[index].p95Ms / p95 - 1)).toBeLessThan(0.05);
      expect(await org.figures({ processId })).toEqual([{ ...byProcess[index], processId: null }]);
    }
  });

  test("each node's figures equal a count of its steps", async () => {
    const org = await organization();
    const direct = await query(sql`
      select process_id as "processId", node, count(*)::int as steps,
        count(*) filter (where steps.status = 'failed')::int as failures, avg(ms) as "meanMs", round(max(ms)) as "longestMs"
      from runs join steps on run_id = runs.id,
        lateral (select 1000 * date_part('epoch', steps.finished_at - started_at) as ms) as took
      where ${org.inRange} group by 1, 2 order by failures desc, sum(ms) desc, 1`);
    expect(direct[0].failures).toBeGreaterThan(10);
    expect(await org.nodes()).toEqual(direct.map((row) => ({ ...row, meanMs: expect.closeTo(row.meanMs) })));
  });
});

test('several workers count each run once, and the figures hold still meanwhile', async () => {
  const org = await withHistory(2 * RUNS_PER_BATCH + 100);
  const before = await org.figures();
  let isCounting = true;
  const counting = Promise.all([1, 2, 3].map(() => countRuns(platform))).finally(() => {
    isCounting = false;
  });
  while (isCounting) expect(await org.figures()).toEqual(before);
  await counting;
  expect(await query(sql`select from runs where not counted`)).toEqual([]);
  expect(await org.figures()).toEqual(before);
  expect(before[0].total).toBe(await org.countDirectly());
});

test('a run that is committed after later ones were counted is counted too', async () => {
  const org = await withHistory(50);
  await system(platform.db, (queries) =>
    queries.transaction(async (late) => {
      await org.write(late);
      await countRuns(platform);
    }),
  );
  await countRuns(platform);
  const total = await org.countDirectly();
  await query(sql`delete from runs where counted and organization_id = ${org.organizationId}`);
  expect(await org.countDirectly()).toBe(0);
  expect(await org.figures()).toMatchObject([{ total }]);
});

test('a worker that dies before its commit leaves nothing counted', async () => {
  const org = await withHistory(50);
  const dying = {
    ...platform.db,
    tenant: (id, work) =>
      platform.db.tenant(id, (tx) => work(tx).then(() => Promise.reject(new Error('Died')))),
  };
  await expect(countRuns({ db: dying })).rejects.toThrow('Died');
  await countRuns(platform);
  expect(await org.figures()).toMatchObject([{ total: await org.countDirectly() }]);
});

test('figures outlive a deleted process, also those of runs that had not been counted', async () => {
  const org = await withHistory(200);
  const before = [await org.figures({ byProcess: true }), await org.nodes()];
  await org.graphql('mutation ($id: ID!) { deleteProcess(id: $id) }', { id: org.processIds[0] });
  expect([await org.figures({ byProcess: true }), await org.nodes()]).toEqual(before);
});

test("neither another organization nor a key for other processes gets a process's figures", async () => {
  const [org, stranger] = [await withHistory(100), await stack.newOrganization()];
  await countRuns(platform);
  await system(platform.db, org.write);
  const [own, other] = org.processIds;
  const limited = { ...org.actor, allowedProcessIds: [own] };
  expect(await readRunFigures(platform, limited, SPRING)).toEqual(await org.figures({ processId: own }));
  for (const [actor, processId] of [
    [limited, other],
    [stranger.actor, other],
    [stranger.actor, null],
    [org.actor, ''],
    [org.actor, '00000000-0000-0000-0000-000000000000'],
  ]) {
    expect(await readRunFigures(platform, actor, { ...SPRING, processId })).toMatchObject([
      { total: 0, p50Ms: null },
    ]);
    expect(await readNodeFigures(platform, actor, { ...SPRING, processId }, 10)).toEqual([]);
  }
});
