import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gives, graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { runFile } from '@/testing/memory';
import { randomGraphs } from '@/testing/random-graphs';
import { Cancellation } from './flow/cancellation';
import { MemoryJournal } from './steps/memory-journal';

/** Runs until `shouldCrash` says so, lets what is in flight be stored, and gives the journal as it then stands. */
async function crashed(file, shouldCrash, input = {}) {
  const journal = new MemoryJournal();
  const crash = Promise.withResolvers();
  const inFlight = [];
  let hasCrashed = false;
  const mortal =
    (call) =>
    (...args) => {
      hasCrashed ||= shouldCrash(inFlight.length, args[0]);
      if (!hasCrashed) return inFlight[inFlight.push(call(...args)) - 1];
      crash.resolve();
      return new Promise(() => {});
    };
  const wrapHost = (host) => ({ ...host, runStep: mortal(host.runStep), closeStep: mortal(host.closeStep) });
  await Promise.race([crash.promise, runFile(file, input, { journal, wrapHost })]);
  await Promise.all(inFlight);
  return journal;
}

const resultOf = ({ status, output, error }) => ({ status, output, error });

test('a random graph that is restarted at a random step gives the same result, and repeats no call', async () => {
  await using target = await startTarget(({ url }, response) => sendJson(response, url));
  const takeCalls = () =>
    target.calls
      .splice(0)
      .map(({ headers, url }) => `${headers['idempotency-key']} ${url}`)
      .sort();
  const property = fc.asyncProperty(randomGraphs(target.url), fc.nat(), async (file, moment) => {
    const calm = await runFile(file);
    const calls = takeCalls();
    const journal = await crashed(file, (taken) => taken >= moment % Object.keys(calm.steps).length);
    expect(resultOf(await runFile(file, {}, { journal }))).toEqual(resultOf(calm));
    expect(takeCalls()).toEqual(calls);
  });
  await fc.assert(property, { seed: 20_261, numRuns: 120 });
});

test('a restart deep in a long loop does not go through its finished passes again', async () => {
  const file = graph(
    { each: ['loop', { items: '{{ $input }}', concurrency: 4 }], it: gives({ n: '{{ index }}' }) },
    ['start > each:each > it'],
  );
  const items = Array(2_000).fill(0);
  const journal = await crashed(file, (_taken, { path }) => path[0] === 1_900, items);
  let asked = 0;
  const wrapHost = (host) => ({ ...host, runStep: (...args) => ++asked && host.runStep(...args) });
  expect((await runFile(file, items, { journal, wrapHost })).output).toEqual(items.map((_, n) => ({ n })));
  expect(asked).toBeLessThan(200);
});

test('a run that is cancelled while nothing drives it still runs the finally of every pass that had begun', async () => {
  const file = graph(
    { each: ['loop', { items: [1, 2, 3, 4], concurrency: 2 }], guard: ['try'], work: ['log'], tidy: ['log'] },
    ['start > each:each > guard:try > work', 'guard:finally > tidy'],
  );
  const journal = await crashed(file, (_taken, { node }) => node === 'work');
  const cancellation = new Cancellation();
  cancellation.cancel();
  const { status, steps } = await runFile(file, {}, { journal, cancellation });
  expect([status, ...Object.keys(steps).filter((name) => name.startsWith('tidy'))]).toEqual([
    'cancelled',
    'tidy.0',
    'tidy.1',
  ]);
});

test('what a failure cancelled stays cancelled when the run is restarted in its catch', async () => {
  const file = graph(
    {
      guard: ['try'],
      pause: ['wait', { seconds: 5 }],
      late: ['log'],
      a: ['log'],
      b: ['log'],
      boom: ['fail', { message: 'no' }],
      caught: ['log'],
    },
    ['start > guard:try > pause > late', 'guard:try > a > b > boom', 'guard:catch > caught'],
  );
  const { steps, status } = await runFile(
    file,
    {},
    { journal: await crashed(file, (_taken, { node }) => node === 'caught') },
  );
  expect([status, steps.pause.status, steps.late]).toEqual(['succeeded', 'cancelled', undefined]);
});

test('a wait of a year takes a year, and a restart does not begin it again', async () => {
  const seconds = 365 * 24 * 60 * 60;
  const file = single('wait', { seconds });
  const journal = await crashed(file, (taken) => taken === 2);
  expect(await runFile(file, {}, { journal })).toMatchObject({
    elapsedMs: seconds * 1000,
    steps: { it: { attempts: 1 } },
  });
});
