import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LongRuns } from './long-runs';
import { Throttle } from './throttle';

async function work(pacing, slices) {
  for (let slice = 0; slice < slices; slice += 1) await pacing.betweenSlices();
}

test("an organization's long runs queue, and hold up neither its short ones nor another's", async () => {
  const longRuns = new LongRuns(new Throttle(2));
  const [first, second, third] = [1, 2, 3].map(() => longRuns.pace('noisy'));
  await Promise.all([work(first, 10), work(second, 10)]);
  let hasEnded = false;
  const queued = work(third, 10).then(() => {
    hasEnded = true;
  });

  await Promise.all([work(longRuns.pace('noisy'), 4), work(longRuns.pace('quiet'), 50)]);
  await setImmediate();
  expect(hasEnded).toBe(false);
  for (const ended of [first, second]) ended[Symbol.dispose]();
  await queued;
});

test.for([
  ['rests after its commit while another organization calls', 'quiet', false],
  ['is free at once if no other calls', 'noisy', true],
])("a long run's slot %s", async ([_what, caller, isFreeAtOnce]) => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  const throttle = new Throttle(2);
  const longRuns = new LongRuns(throttle);
  const [first, second, third] = [1, 2, 3].map(() => longRuns.pace('noisy'));
  await Promise.all([work(first, 5), work(second, 5), work(third, 4)]);
  const queued = third.betweenSlices().then(() => 'in');
  await setImmediate();

  (await throttle.enter(caller))();
  vi.advanceTimersByTime(10);
  first[Symbol.dispose]();
  await work(second, 3);
  expect((await Promise.race([queued, 'waiting'])) === 'in').toBe(isFreeAtOnce);
  await queued;
});
