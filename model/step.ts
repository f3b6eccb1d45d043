import type { Json, JsonObject } from '@/lib/json';
import type { Answer, Failure, LogLine, Payload, RunFacts, StepStatus } from './run';

/** A node, and the index of the pass in each loop around it, outermost first. */
export type StepRef = { node: string; path: number[] };

export function stepName({ node, path }: StepRef): string {
  return path.length === 0 ? node : `${node}.${path.join('.')}`;
}

/** The id of the run that a step's key is made from. */
export function keyOwnerOf({ id, keptKeys }: Pick<RunFacts, 'id' | 'keptKeys'>, step: StepRef): string {
  return keptKeys && Object.hasOwn(keptKeys, stepName(step)) ? (keptKeys[stepName(step)] ?? id) : id;
}

/** An edge that delivered. */
export type Source = { from: string; port: string };

/** How far a loop has come: every pass before `next` has ended well, but for those in `open`. */
export type LoopProgress = { total: number; next: number; open: number[] };

/** A step as it is stored. Once its status is a finished one, it never changes. */
export interface StepRecord extends StepRef {
  status: StepStatus;
  attempts: number;
  /** How often it was in flight when a worker died. */
  interruptions: number;
  sources: Source[];
  /** The step whose error is this one's `$error`. */
  cause: StepRef | null;
  /** The ports that it delivers by. A failed step has one when its `onError` lets the run go on. */
  ports: string[];
  /** A waiting step with an output is holding it back; one with an error is waiting to try again. */
  output: Payload | null;
  /** Values for ports that do not carry `output`. */
  alsoSends: Record<string, Json> | null;
  error: Failure | null;
  details: JsonObject | null;
  logs: LogLine[];
  answer: Answer | null;
  assigns: { name: string; value: Json } | null;
  wakeAt: number | null;
  progress: LoopProgress | null;
  /** Time spent in steps on the longest way from the trigger to here. The run timeout counts this. */
  spentMs: number;
  startedAt: number;
  finishedAt: number | null;
}

/** Where a subprocess was called from. */
export type Caller = {
  runId: string;
  step: StepRef;
  /** The process of each run above it, outermost first. */
  processIds: string[];
};
