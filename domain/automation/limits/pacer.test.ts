import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Pacer, PLACE_MS } from './pacer';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Calls that each keep their place for as long as they may. */
function calls(pacer, organizationId, count, lane) {
  const tally = { entered: 0, refusals: [], leaves: [] };
  const enter = (leave) => {
    tally.entered = tally.leaves.push(leave);
  };
  for (let call = 0; call < count; call += 1) {
    const place = pacer.enter(organizationId, lane);
    if (place instanceof Promise) place.then(enter, (refusal) => tally.refusals.push(refusal));
    else enter(place);
  }
  return tally;
}

/** "noisy" has flooded, and all its places are free again. */
async function afterFlood() {
  const pacer = new Pacer(2);
  expect(calls(pacer, 'noisy', 1_000).entered).toBe(1_000);
  await vi.advanceTimersByTimeAsync(PLACE_MS);
  return pacer;
}

test('an organization that is alone never waits, also when its own people call', async () => {
  const pacer = await afterFlood();
  calls(pacer, 'noisy', 1, 'its people');
  expect(calls(pacer, 'noisy', 1_000).entered).toBe(1_000);
});

test('beside a quiet organization, a flood goes a few at a time, and holds up no other lane', async () => {
  const pacer = await afterFlood();
  calls(pacer, 'quiet', 1);
  const flood = calls(pacer, 'noisy', 50);
  expect(flood.entered).toBe(2);
  expect([calls(pacer, 'quiet', 80).entered, calls(pacer, 'noisy', 5, 'its people').entered]).toEqual([
    80, 5,
  ]);

  flood.leaves[0]();
  flood.leaves[0]();
  await vi.advanceTimersByTimeAsync(0);
  expect(flood.entered).toBe(3);
  await vi.advanceTimersByTimeAsync(PLACE_MS);
  expect(flood.entered).toBe(5);
});

test('the flood is let go once the others have been silent for five seconds', async () => {
  const pacer = await afterFlood();
  calls(pacer, 'quiet', 1);
  const flood = calls(pacer, 'noisy', 1_000);
  await vi.advanceTimersByTimeAsync(4_900);
  expect(flood.entered).toBe(100);
  await vi.advanceTimersByTimeAsync(300);
  expect(flood).toMatchObject({ entered: 1_000, refusals: [] });
});

test('a call that has waited ten seconds is refused, and the organization is soon forgiven', async () => {
  const pacer = await afterFlood();
  calls(pacer, 'quiet', 1);
  const flood = calls(pacer, 'noisy', 1_000);
  for (let seconds = 0; seconds < 11; seconds += 1) {
    calls(pacer, 'quiet', 1);
    await vi.advanceTimersByTimeAsync(1_000);
  }
  expect(flood.entered + flood.refusals.length).toBe(1_000);
  expect(flood.entered).toBeLessThan(210);
  expect(flood.refusals[0]).toMatchObject({ code: 'RATE_LIMITED', details: { retryAfterSeconds: 2 } });
  expect(calls(pacer, 'noisy', 10).entered).toBe(10);
});

test('two that both flood keep no room for each other', async () => {
  const pacer = await afterFlood();
  calls(pacer, 'also noisy', 1_000);
  await vi.advanceTimersByTimeAsync(5_200);
  expect([calls(pacer, 'noisy', 500).entered, calls(pacer, 'also noisy', 500).entered]).toEqual([500, 500]);
});

test('a durable run keeps a place after its call has been answered', async () => {
  const pacer = await afterFlood();
  calls(pacer, 'quiet', 1);
  for (const _ of [1, 2]) pacer.occupy('noisy');
  const flood = calls(pacer, 'noisy', 10);
  await vi.advanceTimersByTimeAsync(PLACE_MS - 1);
  expect(flood.entered).toBe(0);
  await vi.advanceTimersByTimeAsync(1);
  expect(flood.entered).toBe(2);
});
