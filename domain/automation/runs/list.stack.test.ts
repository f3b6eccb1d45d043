import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { system } from '@/db/system';
import { historyFile, writeHistory } from '@/testing/run-history';
import { startStack } from '@/testing/stack';
import { RUNS_PER_SLICE } from './list';

const stack = await startStack({ worker: false });
const { db } = stack.platform;
const org = await stack.newOrganization();
const processIds = [(await org.push(historyFile('A'))).id, (await org.push(historyFile('B'))).id];
await system(db, (queries) =>
  writeHistory(queries, { processIds, count: 2 * RUNS_PER_SLICE + 1, from: '2025-03-01', to: '2025-03-02' }),
);

const RUNS = `query (
  $processId: ID, $status: RunStatus, $createdFrom: DateTime, $createdBefore: DateTime, $failedNode: String,
  $text: String, $minDurationMs: Float, $usedModel: Boolean, $searchMs: Int, $after: String
) {
  runs(
    processId: $processId, status: $status, createdFrom: $createdFrom, createdBefore: $createdBefore,
    failedNode: $failedNode, text: $text, minDurationMs: $minDurationMs, usedModel: $usedModel,
    searchMs: $searchMs, after: $after, first: 200
  ) { totalCount nodes { id } pageInfo { hasNextPage endCursor } }
}`;

async function readPages(filter, after?: string) {
  const { runs } = await org.graphql(RUNS, { ...filter, after });
  const { hasNextPage, endCursor } = runs.pageInfo;
  return [runs, ...(hasNextPage ? await readPages(filter, endCursor) : [])];
}

test.each([
  [{ status: 'FAILED' }, `status = 'failed'`],
  [
    { status: 'CANCELLED', processId: processIds[1] },
    `status = 'cancelled' and process_id = '${processIds[1]}'`,
  ],
  [
    { status: 'SUCCEEDED', createdFrom: '2025-03-01T10:00:00Z', createdBefore: '2025-03-01T12:00:00Z' },
    `status = 'succeeded' and created_at >= '2025-03-01T10:00Z' and created_at < '2025-03-01T12:00Z'`,
  ],
  [{ failedNode: 'check' }, `error::json ->> 'node' = 'check'`],
  [{ minDurationMs: 10_000 }, `finished_at - created_at >= '10 s'`],
  [{ usedModel: true }, 'id in (select run_id from model_calls)'],
  [{ text: 'ANSWERED 503' }, 'error is not null'],
])('the pages for %j hold each matching run once, newest first', async (filter, condition) => {
  const direct = await system(db, (queries) =>
    queries.execute(sql.raw(`select id from runs where ${condition} order by id desc`)),
  );
  expect(direct.length).toBeGreaterThan(10);
  for (const searchMs of [null, 0]) {
    const pages = await readPages({ ...filter, searchMs });
    expect(pages.flatMap(({ nodes }) => nodes)).toEqual([...direct]);
    expect(pages[0].totalCount).toBe(direct.length);
  }
});

test('a search that is short of time gives empty pages until it comes to the oldest run', async () => {
  const sizes = async (searchMs) =>
    (await readPages({ text: 'PO-0', searchMs })).map(({ nodes }) => nodes.length);
  expect(await sizes(0)).toEqual([0, 0, 1]);
  expect(await sizes(null)).toEqual([1]);
});

test('each run of a list gets its own steps and node states', async () => {
  const { runs } = await org.graphql(`{ runs(status: FAILED, first: 30) { nodes {
    error { node } nodeStates { node status }
    firstTwo: steps(first: 2) { totalCount nodes { node } } failed: steps(status: FAILED) { nodes { node } }
  } } }`);
  expect(new Set(runs.nodes.map(({ error }) => error.node)).size).toBe(2);
  for (const { error, nodeStates, firstTwo, failed } of runs.nodes) {
    expect(failed.nodes).toEqual([error]);
    expect(nodeStates.filter(({ status }) => status === 'FAILED')).toMatchObject([error]);
    expect(firstTwo.nodes).toHaveLength(2);
    expect(firstTwo.totalCount).toBe(error.node === 'check' ? 2 : 3);
  }
});
