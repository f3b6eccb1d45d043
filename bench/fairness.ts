import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { DATABASE } from '@/testing/chaos/processes';
import { startReceivers } from '@/testing/chaos/receivers';
import { gives, graph } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { startInstallation } from '@/testing/installation';
import { startFlood } from './flood/flood';
import { percentile } from './measuring/percentile';
import { until } from './measuring/until';

// One organization's p95 while another floods or runs heavy work, against its p95 in the calm just before.
// ONLY is a pattern for the disturbances to try.

const SECONDS = Number(process.env.SECONDS_EACH ?? 15);
const WARM_UP_SECONDS = Math.min(SECONDS, 5);
const PAUSE_MS = 10;

await using target = await startTarget();
await using silent = await startTarget(() => {});
await using installation = await startInstallation();
const quiet = await installation.createOrganization();
const noisy = await installation.createOrganization('noisy@example.com');
await using _receivers = await startReceivers(noisy);

const answer = ['respond', { body: '{{ $trigger.qty * $trigger.price }}' }];
const answering = (node, settings?) => graph({ node, answer }, ['start > node > answer'], settings);
const call = ['http', { url: target.url }];
const WORKLOADS = {
  logic: answering(gives({ seen: true })),
  express: answering(call, { mode: 'express' }),
  durable: answering(call),
  temporal: answering(['code', { code: 'return 1' }]),
};

const spin = 'let sum = 0; for (let n = 0; n < 2e7; n += 1) sum += n; return sum';
const countTo = (count: number) => `split(padLeft("", ${count}, "a"), "")`;
const letters = countTo(1_500);
const pairs = `{{ count(${letters}, count(${letters}, true) > 0) }}`;
const heavyCall = ['http', { url: `${target.url}/?pairs=${pairs}` }];
const looping = (count: number, node) =>
  graph({ each: ['loop', { items: `{{ ${countTo(count)} }}` }], node, answer }, [
    'start > each:each > node',
    'each:done > answer',
  ]);

function flood(file: object, connections: number) {
  return async () =>
    startFlood({ webhookUrl: (await noisy.push(file)).webhookUrl, key: noisy.key, connections });
}

/** The wait puts the queries on the worker. They end only when their runs are cancelled. */
async function blockQueries() {
  const query = ['sql', { connection: DATABASE, query: 'SELECT pg_sleep(600)' }, { timeoutSeconds: 600 }];
  const blocked = await noisy.push(
    graph({ pause: ['wait', { seconds: 1 }], query }, ['start > pause > query']),
  );
  for (let run = 0; run < 600; run += 1) await noisy.start(blocked);
  await until('all have begun', async () => (await noisy.countRuns({ status: 'RUNNING' })) === 600);
  return async () => {
    const askedAt = Date.now();
    await noisy.graphql(
      'mutation ($id: ID) { cancelRuns(filter: { processId: $id }) { affected } }',
      blocked,
    );
    await until('all have ended', async () => (await noisy.countRuns({ status: 'CANCELLED' })) === 600);
    return { secondsToCancel: (Date.now() - askedAt) / 1_000 };
  };
}

const hanging = ['http', { url: silent.url }, { timeoutSeconds: 20, retry: { maxAttempts: 1 } }];
const growing = [
  'variable',
  { name: 'all', value: `{{ flatten([variables.all ?? [], ["${'a'.repeat(100)}"]]) }}` },
];
const workbook = ['table.write', { rows: `{{ map(${countTo(20_000)}, { sku: # }) }}`, name: 'Stock.xlsx' }];
const DISTURBANCES = {
  'a flood of logic': flood(WORKLOADS.logic, 64),
  'a flood of express calls': flood(WORKLOADS.express, 64),
  'a flood of durable calls': flood(WORKLOADS.durable, 64),
  'a flood of durable calls that hang': flood(graph({ hanging }, ['start > hanging']), 64),
  'a flood of runs on Temporal': flood(WORKLOADS.temporal, 64),
  '600 blocked queries': blockQueries,
  'long loops': flood(looping(20_000, gives({})), 8),
  'a growing variable': flood(looping(2_400, growing), 4),
  workbooks: flood(answering(workbook), 8),
  'heavy code': flood(answering(['code', { code: spin }]), 8),
  'heavy expressions': flood(answering(gives({ pairs })), 4),
  'heavy expressions in an express call': flood(answering(heavyCall, { mode: 'express' }), 4),
  'heavy expressions in a durable call': flood(answering(heavyCall), 4),
};

const processes = {};
for (const [name, file] of Object.entries(WORKLOADS)) processes[name] = await quiet.push(file);

/** The quiet organization calls each of its processes in turn. */
async function p95Over(seconds: number): Promise<Record<string, number>> {
  const times = Object.fromEntries(Object.keys(processes).map((name) => [name, []]));
  for (const end = Date.now() + seconds * 1_000; Date.now() < end; ) {
    for (const [name, process] of Object.entries(processes)) {
      const startedAt = performance.now();
      assert.equal(await (await quiet.post(process, { qty: 3, price: 7 })).text(), '21');
      times[name].push(performance.now() - startedAt);
      await setTimeout(PAUSE_MS);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, percentile(all, 0.95)]));
}

await p95Over(WARM_UP_SECONDS);
for (const [disturbance, disturb] of Object.entries(DISTURBANCES)) {
  if (!new RegExp(process.env.ONLY ?? '').test(disturbance)) continue;
  const calm = await p95Over(SECONDS);
  const stop = await disturb();
  await p95Over(WARM_UP_SECONDS);
  const disturbed = await p95Over(SECONDS);
  const outcome = await stop();
  const p95 = Object.keys(calm).map((name) => [
    name,
    `${calm[name].toFixed(1)} ms, then ${disturbed[name].toFixed(1)} ms: ${(disturbed[name] / calm[name]).toFixed(1)} times`,
  ]);
  process.stdout.write(`${JSON.stringify({ disturbance, ...Object.fromEntries(p95), outcome })}\n`);

  // Calls that still wait for a slot are let in or refused within ten seconds.
  await setTimeout(Math.min(SECONDS, 10) * 1_000);
  while ((await noisy.countRuns({ status: 'QUEUED' })) + (await noisy.countRuns({ status: 'RUNNING' })) > 0)
    await setTimeout(500);
}
