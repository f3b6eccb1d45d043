import { expect, onTestFinished, test, vi } from 'vitest';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { graph } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { runFile } from '@/testing/memory';
import { Cancellation } from './flow/cancellation';
import { MemoryJournal } from './steps/memory-journal';

/** The journal that a crash leaves just after an effect has been stored as begun. */
async function cutOff(file, journal = new MemoryJournal()) {
  const crash = Promise.withResolvers();
  journal.begin = async (record) => {
    await journal.write(record);
    delete journal.begin;
    crash.resolve();
    return new Promise(() => {});
  };
  await Promise.race([crash.promise, runFile(file, {}, { journal })]);
  return journal;
}

const calling = ({ url }, settings?) =>
  graph({ it: ['http', { method: 'POST', url }, settings] }, ['start > it']);

test('a step that is safe to repeat shows another attempt and why, and the crash costs it none of its retries', async () => {
  await using target = await startTarget((_call, response, calls) =>
    sendJson(response, {}, calls.length === 1 ? 503 : 200),
  );
  const file = calling(target, { retry: { maxAttempts: 2 } });
  const { steps } = await runFile(file, {}, { journal: await cutOff(file) });
  expect(steps.it).toMatchObject({ status: 'succeeded', attempts: 3 });
  expect(steps.it.logs[0].message).toBe(
    'Millrace was interrupted during attempt 1. The step is repeated, as that is safe with the same key.',
  );
  expect(target.calls.map(({ headers }) => headers['idempotency-key'])).toEqual(['run-1.it', 'run-1.it']);
});

test('a step that is in flight at every crash is given up', async () => {
  await using target = await startTarget();
  const file = calling(target);
  const journal = new MemoryJournal();
  for (let crashes = 0; crashes <= 10; crashes += 1) await cutOff(file, journal);
  expect((await runFile(file, {}, { journal })).error.code).toBe('INTERRUPTED');
});

test('no retry, onError or catch handles an unknown outcome, but finally runs', async () => {
  await using target = await startTarget();
  const settings = { onInterruption: 'stop', retry: {}, retryOnTimeout: true, onError: 'continue' };
  const file = graph(
    {
      guard: ['try'],
      it: ['http', { url: target.url }, settings],
      next: ['log'],
      caught: ['log'],
      tidy: ['log'],
    },
    ['start > guard:try > it > next', 'guard:catch > caught', 'guard:finally > tidy'],
  );
  const { error, steps } = await runFile(file, {}, { journal: await cutOff(file) });
  expect(error).toMatchObject({ code: 'OUTCOME_UNKNOWN', node: 'it' });
  expect([Object.keys(steps), steps.it.attempts, target.calls]).toEqual([
    ['start', 'guard', 'it', 'tidy'],
    1,
    [],
  ]);
});

test.for([
  ['stop', 'OUTCOME_UNKNOWN'],
  ['repeat', undefined],
])(
  'a step with onInterruption %s that is cancelled in flight has the error %s',
  async ([onInterruption, code]) => {
    const cancellation = new Cancellation();
    await using target = await startTarget(() => cancellation.cancel());
    const { status, steps } = await runFile(calling(target, { onInterruption }), {}, { cancellation });
    expect([status, steps.it.status, steps.it.error?.code]).toEqual(['cancelled', 'cancelled', code]);
  },
);

test('a step that is cancelled just before it goes out is known not to have happened', async () => {
  await using target = await startTarget();
  const cancellation = new Cancellation();
  const journal = new MemoryJournal();
  journal.begin = async (record) => {
    cancellation.cancel();
    return { record: await journal.write(record), cancelRequested: false };
  };
  const { steps } = await runFile(calling(target, { onInterruption: 'stop' }), {}, { cancellation, journal });
  expect([steps.it.status, steps.it.error, target.calls]).toEqual(['cancelled', null, []]);
});

test("a wait for our own store takes none of a step's time", async () => {
  await using target = await startTarget();
  const asked = Promise.withResolvers();
  const outage = Promise.withResolvers();
  const files = {
    write() {
      asked.resolve();
      return outage.promise;
    },
  };
  const file = graph({ it: ['http', { url: target.url, replyAs: 'file' }, { timeoutSeconds: 30 }] }, [
    'start > it',
  ]);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  const running = runFile(file, {}, { services: { files } });
  await asked.promise;
  await vi.advanceTimersByTimeAsync(45_000);
  outage.resolve({ id: 'file-1', name: 'a.json', mediaType: 'application/json', size: 1 });
  expect((await running).error).toBeNull();
});

function isSafe(type, changes = {}) {
  const definition = NODE_DEFINITIONS.get(type);
  return definition.isSafeToRepeat(definition.config.parse({ ...definition.example, ...changes }));
}

test.for([
  ['sql.insert', { onConflict: 'fail' }, false],
  ['sql.insert', { onConflict: 'skip' }, true],
  ['sql.insert', { onConflict: 'update' }, true],
  ['redis.set', { when: 'always' }, true],
  ['redis.set', { when: 'absent' }, false],
  ['sftp', { operation: 'upload' }, false],
  ['sftp', { operation: 'download' }, true],
  ['browser', {}, false],
  [
    'browser',
    { actions: [{ action: 'navigate', url: 'https://example.com' }, { action: 'screenshot' }] },
    true,
  ],
])('%s with %j is safe to repeat: %s', ([type, config, expected]) => {
  expect(isSafe(type, config)).toBe(expected);
});

test.for([
  ['SELECT sku, count(*) FROM stock WHERE sku IN ({{ skus }}) GROUP BY sku', true],
  ['WITH low AS (SELECT * FROM stock) SELECT qty::text, updated_at FROM low', true],
  ['INSERT INTO stock VALUES (1)', false],
  ['WITH gone AS (DELETE FROM stock RETURNING *) SELECT * FROM gone', false],
  ['SELECT book_order({{ id }})', false],
  ['SELECT "book order" /* now */ (1)', false],
  ['SELECT * INTO copy FROM stock', false],
  ['SELECT orders.nextval FROM dual', false],
  ['{{ if all }}SELECT * FROM a{{ else }}DELETE FROM a{{ end }}', false],
  ['SELECT 1; VACUUM', false],
])('the query %s is safe to repeat: %s', ([query, expected]) => {
  expect(isSafe('sql', { query })).toBe(expected);
});
