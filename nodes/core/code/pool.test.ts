import { expect, test, vi } from 'vitest';
import { Singletons } from '@/lib/singletons';
import { WorkClock } from '@/lib/work-clock';
import { runCode } from './run-code';

const snapshot = vi.hoisted(() => Promise.withResolvers());
vi.mock('./python-snapshot', () => ({ snapshotMaker: () => () => snapshot.promise }));

test("the step's clock stands still while Python's snapshot is made", async () => {
  const clock = new WorkClock();
  const stopping = new AbortController();
  const signal = clock.attachTo(stopping.signal);
  const running = runCode({
    singletons: new Singletons(),
    organizationId: 'a',
    language: 'python',
    code: 'return 1',
    input: null,
    signal,
  });
  const stoppedAt = clock.elapsedMs;
  await new Promise(setImmediate);
  expect(clock.elapsedMs).toBe(stoppedAt);
  stopping.abort(new Error('Stopped.'));
  await expect(running).rejects.toThrow('Stopped.');
  expect(clock.elapsedMs).toBeGreaterThan(stoppedAt);
});
