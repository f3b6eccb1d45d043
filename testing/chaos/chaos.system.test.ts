import { expect, test } from 'vitest';
import { runChaos } from './chaos';
import { CALM_TRIALS, PARTS, STOPS } from './plan';

test('no run is lost, stuck, repeated or changed when each part is stopped and killed beneath it', async () => {
  const runs = 2 * CALM_TRIALS.length;
  const report = await runChaos({ runs, stops: STOPS.length, kills: PARTS.length, seed: 1 });
  expect(report.faults).toEqual([]);
  expect(report.runs).toMatchObject({ 'loop SUCCEEDED': 6, 'failure FAILED': 6, 'device SUCCEEDED': 6 });
  // A kill may leave the outcome of an insert or a mail unknown.
  const statuses = Object.keys(report.runs).filter(
    (outcome) => !/SUCCEEDED|^(insert|mail) FAILED/.test(outcome),
  );
  expect(statuses).toEqual(['failure FAILED']);
}, 1_200_000);
