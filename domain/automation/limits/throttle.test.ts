import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Throttle } from './throttle';

const SLOT_MS = 100;

beforeEach(() => {
  vi.useFakeTimers();
  // The fake clock does not reach it.
  vi.spyOn(AbortSignal, 'timeout').mockImplementation((ms) => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), ms);
    return controller.signal;
  });
});
afterEach(() => void vi.useRealTimers());

/** Calls that each keep their slot for as long as they may. */
async function calls(throttle, organizationId, count, key) {
  const tally = { releases: [], refusals: [] };
  for (let call = 0; call < count; call += 1) {
    throttle.enter(organizationId, key).then(
      (release) => tally.releases.push(release),
      (refusal) => tally.refusals.push(refusal),
    );
  }
  await vi.advanceTimersByTimeAsync(0);
  return tally;
}

const enteredOf = async (...args) => (await calls(...args)).releases.length;

/** Each organization makes so many calls every half second. */
async function keepCalling(throttle, counts, seconds) {
  for (let half = 0; half < 2 * seconds; half += 1) {
    for (const [organizationId, count] of Object.entries(counts))
      await calls(throttle, organizationId, count);
    await vi.advanceTimersByTimeAsync(500);
  }
}

async function afterFlood() {
  const throttle = new Throttle(2);
  await keepCalling(throttle, { noisy: 50 }, 2);
  return throttle;
}

test('an organization that is alone never waits, also when its own people call', async () => {
  const throttle = await afterFlood();
  await calls(throttle, 'noisy', 1, 'its people');
  expect(await enteredOf(throttle, 'noisy', 1_000)).toBe(1_000);
});

test('beside a quiet organization a flood goes a few at a time, and a burst passes freely', async () => {
  const throttle = await afterFlood();
  await calls(throttle, 'quiet', 1);
  const { releases } = await calls(throttle, 'noisy', 50);
  expect(releases).toHaveLength(2);
  expect(await enteredOf(throttle, 'quiet', 300)).toBe(300);
  expect(await enteredOf(throttle, 'noisy', 5, 'its people')).toBe(5);

  releases[0]();
  releases[0]();
  await vi.advanceTimersByTimeAsync(0);
  expect(releases).toHaveLength(3);
  await vi.advanceTimersByTimeAsync(SLOT_MS);
  expect(releases).toHaveLength(5);
});

test('the flood is let go once the others have been silent for five seconds', async () => {
  const throttle = await afterFlood();
  await calls(throttle, 'quiet', 1);
  const { releases } = await calls(throttle, 'noisy', 1_000);
  await keepCalling(throttle, { noisy: 1 }, 4.5);
  expect(releases.length).toBeLessThan(100);
  await keepCalling(throttle, { noisy: 1 }, 1);
  expect(releases).toHaveLength(1_000);
});

test('a call that has waited ten seconds is refused, and a flood that ends is forgiven', async () => {
  const throttle = await afterFlood();
  await calls(throttle, 'quiet', 1);
  const { releases, refusals } = await calls(throttle, 'noisy', 1_000);
  await keepCalling(throttle, { noisy: 1, quiet: 1 }, 10.5);
  expect([releases.length < 210, releases.length + refusals.length]).toEqual([true, 1_000]);
  expect(refusals[0]).toMatchObject({ code: 'RATE_LIMITED', details: { retryAfterSeconds: 2 } });
  await keepCalling(throttle, { quiet: 1 }, 2);
  expect(await enteredOf(throttle, 'noisy', 10)).toBe(10);
});

test('two that both flood are not capped for each other', async () => {
  const throttle = new Throttle(2);
  await keepCalling(throttle, { noisy: 5, 'also noisy': 5 }, 7);
  expect(await enteredOf(throttle, 'noisy', 500)).toBe(500);
});
