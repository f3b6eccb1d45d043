import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { PacedHoldUps } from './hold-ups';
import { Pacer } from './pacer';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const [heavy, light] = [{}, {}];

/** Three steps of a node that last held the server for 50 ms. */
function threeHeavySteps(signal?) {
  const holdUps = new PacedHoldUps(new Pacer(2));
  holdUps.note(heavy, 50);
  const outcomes = [];
  const begin = async () => {
    for (const _step of [1, 2, 3])
      holdUps.turnOf('noisy', heavy, signal).then(
        () => outcomes.push('begun'),
        () => outcomes.push('given up'),
      );
    await vi.advanceTimersByTimeAsync(0);
  };
  return { holdUps, outcomes, begin };
}

test('an organization that is alone never waits', async () => {
  const { outcomes, begin } = threeHeavySteps();
  await begin();
  expect(outcomes).toHaveLength(3);
});

test("beside another's work, heavy steps go one by one with rests, and light ones pass them", async () => {
  const { holdUps, outcomes, begin } = threeHeavySteps();
  expect(holdUps.turnOf('quiet', light)).toBeUndefined();
  await begin();
  expect(holdUps.turnOf('noisy', light)).toBeUndefined();
  await vi.advanceTimersByTimeAsync(1_900);
  expect(outcomes).toHaveLength(1);
  await vi.advanceTimersByTimeAsync(200);
  expect(outcomes).toHaveLength(2);
  await vi.advanceTimersByTimeAsync(1_000);
  expect(outcomes).toHaveLength(3);
});

test('a node whose steps have turned light is forgotten', async () => {
  const { holdUps, begin } = threeHeavySteps();
  await begin();
  await begin();
  expect(holdUps.turnOf('noisy', heavy)).toBeUndefined();
});

test('a step that waits can be cancelled', async () => {
  const cancelling = new AbortController();
  const { holdUps, outcomes, begin } = threeHeavySteps(cancelling.signal);
  await holdUps.turnOf('quiet', light);
  await begin();
  cancelling.abort();
  await vi.advanceTimersByTimeAsync(250);
  expect(outcomes).toEqual(['begun', 'given up', 'given up']);
});
