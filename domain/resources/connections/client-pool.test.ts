import { afterEach, expect, test, vi } from 'vitest';
import { ClientPool } from './client-pool';

const never = new AbortController().signal;
const connection = { id: 'a', revision: 1, fields: {} };

function harness() {
  const made = [];
  const kind = {
    name: 'test',
    open: async () => made[made.push({ isOpen: true }) - 1],
    isUsable: (client) => client.isOpen,
    close: async (client) => {
      client.isOpen = false;
    },
  };
  const pool = new ClientPool({});
  const use = (work = async () => {}, signal = never, changes = {}) =>
    pool.use(kind, { ...connection, ...changes }, signal, work);
  return { made, kind, pool, use };
}

afterEach(() => vi.useRealTimers());

test('steps share a client until it dies or its connection is edited', async () => {
  const { made, use } = harness();
  await use();
  await expect(use(() => Promise.reject(new Error('bad query')))).rejects.toThrow('bad query');
  expect(made).toHaveLength(1);
  made[0].isOpen = false;
  await use();
  await use(undefined, never, { revision: 2 });
  expect(made).toHaveLength(3);
});

test('a client is closed after a minute without work', async () => {
  vi.useFakeTimers();
  const { made, use } = harness();
  await use();
  await vi.advanceTimersByTimeAsync(59_000);
  await use();
  await vi.advanceTimersByTimeAsync(59_000);
  expect(made).toEqual([{ isOpen: true }]);
  await vi.advanceTimersByTimeAsync(1_000);
  expect(made).toEqual([{ isOpen: false }]);
});

test('twenty steps at once share eight clients, and one that gives up waiting takes no turn', async () => {
  const { made, pool, use } = harness();
  const gate = Promise.withResolvers();
  const steps = Array.from({ length: 20 }, () => use(() => gate.promise));
  const impatient = new AbortController();
  const cancelled = use(undefined, impatient.signal);
  impatient.abort(new Error('cancelled'));
  await expect(cancelled).rejects.toThrow('cancelled');
  gate.resolve('done');
  expect(await Promise.all(steps)).toEqual(Array(20).fill('done'));
  await pool.close();
  expect(made).toEqual(Array(8).fill({ isOpen: false }));
});

test('cancelling a step closes its client, even one that opens only later', async () => {
  const { made, kind, use } = harness();
  const working = new AbortController();
  const hang = () => new Promise(() => working.abort(new Error('cancelled')));
  await expect(use(hang, working.signal)).rejects.toThrow('cancelled');

  const opening = new AbortController();
  const { open } = kind;
  kind.open = () => {
    opening.abort(new Error('timed out'));
    return open();
  };
  await expect(use(undefined, opening.signal)).rejects.toThrow('timed out');
  await expect.poll(() => made).toEqual([{ isOpen: false }, { isOpen: false }]);
});
