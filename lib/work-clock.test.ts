import { getEventListeners } from 'node:events';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { limitTime, queued } from './work-clock';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test('a time limit aborts with its own reason, and does not count queueing', async () => {
  const late = new Error('late');
  using limit = limitTime(undefined, 100, () => late);
  const slot = Promise.withResolvers();
  const waiting = queued(limit.signal, slot.promise);
  vi.advanceTimersByTime(1_000);
  slot.resolve();
  await waiting;
  vi.advanceTimersByTime(99);
  expect(limit.signal.aborted).toBe(false);
  vi.advanceTimersByTime(1);
  expect(limit.signal.reason).toBe(late);
});

test('a time limit follows the outer signal, also one that has aborted already', () => {
  const outer = new AbortController();
  using before = limitTime(outer.signal, 100);
  outer.abort('stop');
  using after = limitTime(outer.signal, 100);
  expect([before.signal.reason, after.signal.reason]).toEqual(['stop', 'stop']);
});

test('a time limit leaves no timer and no listener behind', () => {
  const { signal } = new AbortController();
  limitTime(signal, 100)[Symbol.dispose]();
  expect([vi.getTimerCount(), getEventListeners(signal, 'abort').length]).toEqual([0, 0]);
});
