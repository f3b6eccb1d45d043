// Searches the logs of a million runs on a real `millrace start`. Then retention deletes the oldest tenth of the runs
// while a webhook is called. `RUNS=20000 tsx bench/logs.ts` has fewer.

import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import { openDatabase } from '@/db/database';
import { system } from '@/db/system';
import { databaseUrlFor } from '@/runtime/installation/operator-database';
import { graph, single } from '@/testing/graph';
import { startInstallation } from '@/testing/installation';
import { copyIntoThePast } from '@/testing/past-runs';
import { percentile } from './measuring/percentile';

const RUNS = Number(process.env.RUNS ?? 1_000_000);
const FAILED_RUNS = RUNS / 1_000;
const DAYS = 100;
const KEPT_DAYS = 90;
const ROUNDS = 5;
const QUIET_MS = 5_000;

await using installation = await startInstallation();
const api = await installation.createOrganization();
const db = openDatabase(databaseUrlFor(installation.data));
await using _closing = { [Symbol.asyncDispose]: () => db.close() };
const query = (text: string) => system(db, (queries) => queries.execute(sql.raw(text)));

async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

async function fill(file: object, count: number): Promise<{ id: string }> {
  const process = await api.push(file);
  const runId = await api.start(process);
  // The copies are then in no outbox, and leave the worker idle.
  while ((await query('select from runs where not counted or failure_unreported')).length > 0)
    await setTimeout(200);
  await copyIntoThePast(db, runId, { count, days: DAYS });
  return process;
}

const LOGS = `query ($filter: LogFilter, $after: String) {
  logs(filter: $filter, first: 100, after: $after) { nodes { at message processName nodeName } pageInfo { hasNextPage endCursor } }
}`;

async function firstPageMs(filter: object): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round += 1)
    times.push(await millisecondsOf(() => api.graphql(LOGS, { filter })));
  return percentile(times, 0.5);
}

async function findOldestLine(): Promise<void> {
  const found: unknown[] = [];
  for (let pageInfo = { hasNextPage: true, endCursor: null }; pageInfo.hasNextPage; ) {
    const { logs } = await api.graphql(LOGS, { filter: { text: 'order 1 of' }, after: pageInfo.endCursor });
    found.push(...logs.nodes);
    pageInfo = logs.pageInfo;
  }
  assert.equal(found.length, 1);
}

const orders = await fill(
  single('log', { message: 'Order # of the northern depot has been checked and is released.' }),
  RUNS - FAILED_RUNS,
);
const doors = await fill(
  graph({ stop: ['fail', { message: 'The door is shut.' }] }, ['start > stop']),
  FAILED_RUNS,
);
await query('vacuum analyze');

const daysAgo = (days: number): string => new Date(Date.now() - days * 86_400_000).toISOString();
const filters = {
  all: {},
  errors: { level: 'ERROR' },
  levelThatNoLineHas: { level: 'CRITICAL' },
  smallProcess: { processId: doors.id },
  errorsOfLargeProcess: { processId: orders.id, level: 'ERROR' },
  oneOldDay: { since: daysAgo(81), until: daysAgo(80) },
  commonText: { text: 'released' },
  textThatNoLineHas: { text: 'no such text' },
};
const firstPagesMs: Record<string, number> = {};
for (const [name, filter] of Object.entries(filters)) firstPagesMs[name] = await firstPageMs(filter);
const textInAllLinesMs = Math.round(await millisecondsOf(findOldestLine));

const live = await api.push(single('respond'));
async function callWhile(goesOn: () => Promise<boolean>): Promise<object> {
  const times: number[] = [];
  do
    for (let call = 0; call < 20; call += 1)
      times.push(await millisecondsOf(async () => assert.equal(await (await api.post(live)).text(), '{}')));
  while (await goesOn());
  return { p50Ms: percentile(times, 0.5), p99Ms: percentile(times, 0.99) };
}

const quietUntil = Date.now() + QUIET_MS;
const webhookBefore = await callWhile(async () => Date.now() < quietUntil);

async function oldestRunAt(): Promise<number> {
  const [run] = await query(
    `select finished_at from runs where process_id = '${orders.id}' order by id limit 1`,
  );
  return Date.parse(String(run?.finished_at));
}
const [oldestAt, dueBefore] = [await oldestRunAt(), Date.parse(daysAgo(KEPT_DAYS))];
await api.graphql(`mutation { setRetention(input: { runDays: ${KEPT_DAYS} }) { runDays } }`);
while ((await oldestRunAt()) === oldestAt) await setTimeout(20);
const startedAt = performance.now();
const webhookWhileDeleting = await callWhile(async () => (await oldestRunAt()) < dueBefore);
const seconds = (performance.now() - startedAt) / 1_000;
const deleted = RUNS - FAILED_RUNS + 1 - (await api.countRuns({ processId: orders.id }));

const search = { runs: RUNS, firstPagesMs, textInAllLinesMs };
const retention = { deleted, perSecond: Math.round(deleted / seconds), webhookBefore, webhookWhileDeleting };
process.stdout.write(`${JSON.stringify({ search, retention }, null, 2)}\n`);
