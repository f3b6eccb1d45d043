import fc from 'fast-check';
import { KINDS, SIZES } from './processes';

export const PARTS = ['web', 'worker', 'bridge', 'temporal', 'postgres', 'rabbitmq'];

const KILLS = PARTS.map((part) => ({ action: 'kill', part }));
export const STOPS = [
  ...PARTS.map((part) => ({ action: 'stop', part })),
  { action: 'pause', part: 'postgres' },
];

const MAX_DELAY_MS = 1_500;

export interface Trial {
  kind: string;
  /** Unique, and in all that the trial's run sends and stores. */
  label: string;
  size: number;
  /** It may meet a kill, and so have a step in flight whose outcome nobody knows. */
  amongKills?: boolean;
}

export interface Disruption {
  action: 'kill' | 'stop' | 'pause';
  part: string;
  /** It comes `delayMs` after this many trials have been sent. */
  afterTrials: number;
  delayMs: number;
}

export interface Phase {
  trials: Trial[];
  disruptions: Disruption[];
}

/** One trial of each shape, whose results are what the others are held to. */
export const CALM_TRIALS: Trial[] = KINDS.flatMap((kind) =>
  SIZES.map((size) => ({ kind, size, label: `calm-${kind}-${size}-trial` })),
);

/** Shuffled rounds, so that a short run too has every one of `choices`. */
function rounds<Choice>(choices: Choice[], count: number, seed: number): Choice[] {
  const round = fc.shuffledSubarray(choices, { minLength: choices.length });
  const numRuns = Math.ceil(count / choices.length);
  return fc.sample(round, { seed, numRuns, unbiased: true }).flat().slice(0, count);
}

function planPhase(trials: Trial[], choices, count: number, seed: number): Phase {
  const moment = fc.record({ afterTrials: fc.nat(trials.length), delayMs: fc.nat(MAX_DELAY_MS) });
  const moments = fc
    .sample(moment, { seed, numRuns: count, unbiased: true })
    .sort((one, other) => one.afterTrials - other.afterTrials);
  return {
    trials,
    disruptions: rounds(choices, count, seed).map((each, index) => ({ ...each, ...moments[index] })),
  };
}

/** Half of the runs meet orderly stops and pauses. The kills come after those have ended, as they excuse more. */
export function planChaos({ runs, stops, kills, seed }): Phase[] {
  const half = Math.ceil(runs / 2);
  const trials = rounds(CALM_TRIALS, runs, seed).map((trial, index) => ({
    ...trial,
    label: `chaos-${index}-trial`,
    amongKills: index >= half && kills > 0,
  }));
  return [
    planPhase(trials.slice(0, half), STOPS, stops, seed),
    planPhase(trials.slice(half), KILLS, kills, seed + 1),
  ];
}
