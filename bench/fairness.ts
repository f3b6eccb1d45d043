import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { gives, graph } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { startInstallation } from '@/testing/installation';
import { startFlood } from './flood/flood';
import { percentile } from './measuring/percentile';

// One organization's p95 while another floods or runs heavy work, against its p95 in the calm just before.
// ONLY is a pattern for the disturbances to try.

const SECONDS = Number(process.env.SECONDS_EACH ?? 15);
const WARM_UP_SECONDS = Math.min(SECONDS, 5);
const PAUSE_MS = 30;

await using target = await startTarget();
await using silent = await startTarget(() => {});
await using installation = await startInstallation();
const quiet = await installation.createOrganization();
const noisy = await installation.createOrganization('noisy@example.com');

const answer = ['respond', { body: '{{ $trigger.qty * $trigger.price }}' }];
const answering = (node, settings?) => graph({ node, answer }, ['start > node > answer'], settings);
const call = ['http', { url: target.url }];
const WORKLOADS = {
  logic: answering(gives({ seen: true })),
  express: answering(call, { mode: 'express' }),
  durable: answering(call),
};

const spin = 'let sum = 0; for (let n = 0; n < 2e7; n += 1) sum += n; return sum';
const letters = 'split(padLeft("", 1500, "a"), "")';
const pairs = `{{ count(${letters}, count(${letters}, true) > 0) }}`;
const heavyCall = ['http', { url: `${target.url}/?pairs=${pairs}` }];
const DISTURBANCES = {
  'a flood of logic': [WORKLOADS.logic, 64],
  'a flood of express calls': [WORKLOADS.express, 64],
  'a flood of durable calls': [WORKLOADS.durable, 64],
  'a flood of durable calls that hang': [
    graph({ call: ['http', { url: silent.url }, { timeoutSeconds: 20, retry: { maxAttempts: 1 } }] }, [
      'start > call',
    ]),
    64,
  ],
  'long loops': [
    graph(
      { each: ['loop', { items: '{{ split(padLeft("", 20000, "a"), "") }}' }], node: gives({}), answer },
      ['start > each:each > node', 'each:done > answer'],
    ),
    8,
  ],
  'heavy code': [answering(['code', { code: spin }]), 8],
  'heavy expressions': [answering(gives({ pairs })), 4],
  'heavy expressions in an express call': [answering(heavyCall, { mode: 'express' }), 4],
  'heavy expressions in a durable call': [answering(heavyCall), 4],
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
for (const [disturbance, [file, connections]] of Object.entries(DISTURBANCES)) {
  if (!new RegExp(process.env.ONLY ?? '').test(disturbance)) continue;
  const calm = await p95Over(SECONDS);
  const { webhookUrl } = await noisy.push(file);
  const stop = await startFlood({ webhookUrl, key: noisy.key, connections });
  await p95Over(WARM_UP_SECONDS);
  const disturbed = await p95Over(SECONDS);
  const answersToFlood = await stop();
  const p95 = Object.keys(calm).map((name) => [
    name,
    `${calm[name].toFixed(1)} ms, then ${disturbed[name].toFixed(1)} ms: ${(disturbed[name] / calm[name]).toFixed(1)} times`,
  ]);
  process.stdout.write(`${JSON.stringify({ disturbance, ...Object.fromEntries(p95), answersToFlood })}\n`);

  // Calls that still wait for their turn are let in or refused within ten seconds.
  await setTimeout(Math.min(SECONDS, 10) * 1_000);
  while ((await noisy.countRuns({ status: 'QUEUED' })) + (await noisy.countRuns({ status: 'RUNNING' })) > 0)
    await setTimeout(500);
}
