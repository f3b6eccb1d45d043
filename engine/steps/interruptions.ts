import { OUTCOME_UNKNOWN } from '@/model/errors';
import type { Failure } from '@/model/run';
import type { StepRecord } from '@/model/step';
import type { GraphNode, ResolvedNode } from '../compile/graph/compiled';
import { isHandled } from './failures';

// What becomes of an effect that was begun, and whose result was never stored.

// A step that is in flight at this many crashes is taken to be their cause.
const MAX_INTERRUPTIONS = 10;

export const CRASHED = 'Millrace was interrupted during this step.';
export const CANCELLED = 'It was stopped while under way.';

/** `cause` is a sentence. */
export function unknownOutcome({ id }: ResolvedNode, cause: string): Failure {
  const message = `${cause} It is not known whether the step had its effect. Check the other system, and say so when you retry the run.`;
  return { message, node: id, code: OUTCOME_UNKNOWN };
}

/** A process that handles a step's failures, such as a device's timeout, gets this one too, and is told of the doubt. */
export function unanswered(node: GraphNode, failure: Failure, cause: string): Failure {
  if (node.policy.onInterruption || !isHandled(node)) return unknownOutcome(node, cause);
  return { ...failure, message: `${cause} The step may have had its effect, so it was not tried again.` };
}

export function tooManyInterruptions({ node, interruptions }: StepRecord): Failure | undefined {
  if (interruptions < MAX_INTERRUPTIONS) return undefined;
  const message = `Millrace was interrupted ${MAX_INTERRUPTIONS} times during this step, so it is not tried again.`;
  return { message, node, code: 'INTERRUPTED' };
}

/** The first record of an effect in a run that began again. It counts the attempt that may have been made, and lost. */
export function afterRestart(record: StepRecord, now: number): StepRecord {
  const message =
    'Millrace was interrupted during this express run, which began again. The step may have been taken before, with the same key.';
  return { ...record, attempts: 1, interruptions: 1, logs: [{ at: now, level: 'warn', message }] };
}

/** The record with one more interruption, and with the reason for another attempt in its log. */
export function forAnotherAttempt(node: ResolvedNode, record: StepRecord, now: number): StepRecord {
  const reason = node.policy.onInterruption
    ? 'its settings say so'
    : node.mayRepeat
      ? 'that is safe with the same key'
      : 'the other side says that it had no effect';
  const message = `Millrace was interrupted during attempt ${record.attempts}. The step is repeated, as ${reason}.`;
  return {
    ...record,
    interruptions: record.interruptions + 1,
    logs: [...record.logs, { at: now, level: 'warn', message }],
  };
}
