import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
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
