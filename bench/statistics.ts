// Times Home's queries and the first page of filtered run lists, over HTTP, on a real `millrace start` that holds
// 1,000,000 runs of 50 processes from 90 days. `RUNS` sets another number.

import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import { print } from 'graphql';
import { OFFLINE_DEVICES, STATISTICS, WAITING_AND_DEAD } from '@/app/_features/home/documents';
import { RUNS, SEARCH_MS } from '@/app/_features/runs/documents';
import { AWAITS_COUNTING } from '@/db/schema/runs';
import { system } from '@/db/system';
import { intervalFor } from '@/model/intervals';
import { startInstallation } from '@/testing/installation';
import { historyFile, openDatabaseOf, writeHistory } from '@/testing/run-history';

const RUN_COUNT = Number(process.env.RUNS ?? 1_000_000);
const PROCESSES = 50;
const DAYS = 90;
const ROUNDS = 5;
const DAY_MS = 86_400_000;

await using installation = await startInstallation();
const api = await installation.createOrganization();
await using db = openDatabaseOf(installation);

const processIds: string[] = [];
for (let n = 0; n < PROCESSES; n += 1) processIds.push((await api.push(historyFile(`Process ${n}`))).id);
// The first is the busiest, but it ran only in the first third of the time: a list must not walk back to it.
const [retired, busy, quiet] = [processIds[0], processIds[1], processIds.at(-1)];

const now = Date.now();
const daysAgo = (days: number): string => new Date(now - days * DAY_MS).toISOString();
const report = (result: object): boolean => process.stdout.write(`${JSON.stringify(result)}\n`);

async function fill(): Promise<void> {
  const early = Math.round(RUN_COUNT / 3);
  await system(db, (queries) =>
    queries.transaction(async (tx) => {
      // Checking the foreign keys would take most of the time.
      await tx.execute(sql`set local session_replication_role = replica`);
      await writeHistory(tx, { processIds, count: early, from: daysAgo(DAYS), to: daysAgo(60) });
      const later = { processIds: processIds.slice(1), count: RUN_COUNT - early };
      await writeHistory(tx, { ...later, from: daysAgo(60), to: daysAgo(0) });
    }),
  );
  const startedAt = performance.now();
  const uncounted = sql`select from runs where ${AWAITS_COUNTING} order by organization_id desc, id desc limit 1`;
  while ((await system(db, (queries) => queries.execute(uncounted))).length > 0) await setTimeout(250);
  report({
    runs: RUN_COUNT,
    countedPerSecond: Math.round((1000 * RUN_COUNT) / (performance.now() - startedAt)),
  });
  // Autovacuum would have done so while 90 days went by.
  await system(db, (queries) => queries.execute(sql`vacuum analyze`));
}

/** `ask` gives what else to report. */
async function time(what: string, ask: () => Promise<object>): Promise<void> {
  const times: number[] = [];
  let facts = {};
  for (let round = 0; round < ROUNDS; round += 1) {
    const startedAt = performance.now();
    facts = await ask();
    times.push(Math.round(performance.now() - startedAt));
  }
  times.sort((a, b) => a - b);
  report({ what, medianMs: times[ROUNDS >> 1], slowestMs: times.at(-1), ...facts });
}

/** All that the page asks for, at once, in a zone whose days begin at a quarter past the hour. */
async function askForHome(days: number, processId?: string): Promise<{ runs: number }> {
  const interval = intervalFor(days * DAY_MS).toUpperCase();
  const view = { from: daysAgo(days), processId, interval, timeZone: 'Asia/Kathmandu', ofAll: !processId };
  const [{ runStatistics }] = await Promise.all([
    api.graphql(print(STATISTICS), { ...view, nodes: processId ? 1_000 : 8 }),
    api.graphql(print(WAITING_AND_DEAD), { processId }),
    api.graphql(print(OFFLINE_DEVICES)),
  ]);
  return { runs: runStatistics.totals.total };
}

const LONG_AGO = { createdFrom: daysAgo(80), createdBefore: daysAgo(79) };
const FILTERS = {
  'no filter': {},
  'a busy process': { processId: busy },
  'a process that no longer runs': { processId: retired },
  failed: { status: 'FAILED' },
  'cancelled, of a quiet process': { status: 'CANCELLED', processId: quiet },
  'succeeded, of a process that no longer runs': { status: 'SUCCEEDED', processId: retired },
  'waiting, of which there are none': { status: 'WAITING' },
  'a day long ago': LONG_AGO,
  'failed on a day long ago, of a quiet process': { ...LONG_AGO, status: 'FAILED', processId: quiet },
  'failed at a node, of a quiet process': { failedNode: 'check', processId: quiet },
  'failed at a node, of a process that no longer runs': { failedNode: 'book', processId: retired },
  'failed at a node that never fails': { failedNode: 'reply' },
  'as slow as the p95': { minDurationMs: 11_000 },
  'used a model': { usedModel: true },
  'text that is common': { text: 'answered 503' },
  'text that is nowhere': { text: 'no such order' },
};

await fill();
assert.equal((await askForHome(DAYS)).runs, RUN_COUNT);
for (const days of [1, 7, 30, DAYS]) await time(`Home, ${days} days`, () => askForHome(days));
await time(`A process's Home, ${DAYS} days`, () => askForHome(DAYS, busy));
for (const [name, filter] of Object.entries(FILTERS))
  await time(`Runs: ${name}`, async () => {
    const { nodes, pageInfo } = (await api.graphql(print(RUNS), { ...filter, searchMs: SEARCH_MS })).runs;
    return { found: nodes.length, hasNextPage: pageInfo.hasNextPage };
  });
await time('Runs: text that is nowhere, searched to the end', async () => {
  const { nodes } = (await api.graphql(print(RUNS), FILTERS['text that is nowhere'])).runs;
  return { found: nodes.length };
});
