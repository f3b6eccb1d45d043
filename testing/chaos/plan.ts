import fc from 'fast-check';
import { KINDS, SIZES } from './processes';

export const PARTS = ['web', 'worker', 'bridge', 'temporal', 'postgres', 'rabbitmq'];

const LONGEST_DELAY_MS = 1_500;

export interface Job {
  kind: string;
  /** Unique, and in all that the job's run sends and stores. */
  label: string;
  size: number;
}

export interface Kill {
  part: string;
  /** It comes `delayMs` after this many jobs have been sent. */
  afterJobs: number;
  delayMs: number;
}

/** One job of each shape, whose results are what the others are held to. */
export const CALM_JOBS: Job[] = KINDS.flatMap((kind) =>
  SIZES.map((size) => ({ kind, size, label: `calm-${kind}-${size}-job` })),
);

/** Shuffled rounds, so that a short run too has every one of `choices`. */
function rounds<Choice>(choices: Choice[], count: number, seed: number): Choice[] {
  const round = fc.shuffledSubarray(choices, { minLength: choices.length });
  const numRuns = Math.ceil(count / choices.length);
  return fc.sample(round, { seed, numRuns, unbiased: true }).flat().slice(0, count);
}

export function planChaos({ runs, kills, seed }): { jobs: Job[]; kills: Kill[] } {
  const moment = fc.record({ afterJobs: fc.nat(runs), delayMs: fc.nat(LONGEST_DELAY_MS) });
  const moments = fc
    .sample(moment, { seed, numRuns: kills, unbiased: true })
    .sort((one, other) => one.afterJobs - other.afterJobs);
  return {
    jobs: rounds(CALM_JOBS, runs, seed).map((job, index) => ({ ...job, label: `chaos-${index}-job` })),
    kills: rounds(PARTS, kills, seed).map((part, index) => ({ part, ...moments[index] })),
  };
}
