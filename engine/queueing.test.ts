import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ClientPool } from '@/domain/resources/connections/client-pool';
import { FairQueue } from '@/lib/fair-queue';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { Pacer } from '@/nodes/integrations/airtable/pacer';
import { withinTime } from '@/nodes/kit/time-limit';
import { NODE_RUNNERS } from '@/nodes/runners';
import { graph } from '@/testing/graph';
import { compileProcess } from './compile/compile-process';
import { runLocally } from './local-host';
import { MemoryJournal } from './steps/memory-journal';

beforeEach(() => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => vi.useRealTimers());

const takes = (ms) => new Promise((end) => setTimeout(end, ms));

/** Runs two calls with a timeout of 1 s each, which do `work` in place of HTTP. Gives how each run ended. */
async function runMany(count, work, settings?) {
  const call = ['http', { url: 'http://127.0.0.1/' }, { timeoutSeconds: 1 }];
  const file = graph({ first: call, second: call }, ['start > first > second'], settings);
  const process = compileProcess(file, NODE_DEFINITIONS);
  const run = async ({ signal }) => ({ output: (await work(signal)) ?? null });
  const runners = new Map([...NODE_RUNNERS, ['http', { run }]]);
  const facts = { id: 'run', organizationId: 'a', input: { value: null, files: [] } };
  const results = [];
  void Promise.all(
    Array.from({ length: count }, () =>
      runLocally({ process, facts, runners, journal: new MemoryJournal(), services: {}, now: Date.now }),
    ),
  ).then((all) => results.push(...all));
  while (results.length === 0) await vi.advanceTimersByTimeAsync(100);
  return [...new Set(results.map(({ status, error }) => error?.code ?? status))];
}

function pooled(work) {
  const pool = new ClientPool({});
  const kind = { name: 'test', open: async () => ({}), isUsable: () => true, close: () => undefined };
  return (signal) => pool.use(kind, { id: 'a', revision: 1, fields: {} }, signal, work);
}

test("a wait for a client counts against neither the step's timeout nor the run's", async () => {
  expect(
    await runMany(
      150,
      pooled(() => takes(900)),
      { runTimeoutSeconds: 2 },
    ),
  ).toEqual(['succeeded']);
});

test('the work after such a wait counts against both', async () => {
  expect(
    await runMany(
      20,
      pooled(() => takes(1_100)),
    ),
  ).toEqual(['TIMEOUT']);
  expect(
    await runMany(
      20,
      pooled(() => takes(600)),
      { runTimeoutSeconds: 1 },
    ),
  ).toEqual(['RUN_TIMEOUT']);
});

test('so does the work before it', async () => {
  const use = pooled(() => takes(600));
  expect(await runMany(20, (signal) => takes(600).then(() => use(signal)))).toEqual(['TIMEOUT']);
});

test("a wait within a runner's own time limit stops both clocks", async () => {
  const queue = new FairQueue({ shared: 1, reserved: 0 });
  const work = (outer) =>
    withinTime({ subject: 'It', limitMs: 800 }, outer, (signal) =>
      queue.during('a', signal, () => takes(700)),
    );
  expect(await runMany(5, work)).toEqual(['succeeded']);
});

test('a wait for a pacer does not count', async () => {
  const pacer = new Pacer();
  expect(await runMany(30, (signal) => pacer.acquire(signal))).toEqual(['succeeded']);
});
