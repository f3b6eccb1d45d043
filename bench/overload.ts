import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { graph, single } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { startInstallation } from '@/testing/installation';
import { peakMegabytes } from '@/testing/peak-memory';
import { startFlood } from './flood/flood';

// What callers are told, and the most memory that each part takes, under more load than the server can carry.
// Each peak is given at half time too, so that growth shows.

const SECONDS = Number(process.env.SECONDS_EACH ?? 60);
const PARTS = ['web', 'worker', 'temporal'];

await using silent = await startTarget(() => {});
const hanging = (settings) => graph({ call: ['http', { url: silent.url }] }, ['start > call'], settings);

const OVERLOADS = {
  '4,000 connections': { file: single('respond', { body: 'done' }), connections: 4_000 },
  'bodies of 5 MB': { file: single('respond', { body: 'done' }), connections: 200, bodyBytes: 5_000_000 },
  'durable runs that hang': { file: hanging(), connections: 64 },
  'express runs that hang': { file: hanging({ mode: 'express' }), connections: 64 },
};

for (const [overload, { file, ...flood }] of Object.entries(OVERLOADS)) {
  await using installation = await startInstallation();
  const api = await installation.createOrganization();
  const { webhookUrl } = await api.push(file);
  const pids = installation.pids();
  const peaks = PARTS.map((part) => [part, [peakMegabytes(pids[part])]]);

  const stop = await startFlood({ webhookUrl, key: api.key, ...flood });
  for (const _half of [1, 2]) {
    await setTimeout(SECONDS * 500);
    for (const [part, megabytes] of peaks) megabytes.push(peakMegabytes(pids[part]));
  }
  const answers = await stop();
  assert.deepEqual(installation.pids(), pids, 'A part died.');
  const result = { overload, answers, peakMegabytesAtStartHalfAndEnd: Object.fromEntries(peaks) };
  process.stdout.write(`${JSON.stringify(result)}\n`);
}
