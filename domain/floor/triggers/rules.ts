import { createEvaluator } from '@/expression/evaluator';
import { inputScope } from '@/expression/scope';
import type { JsonObject } from '@/lib/json';
import type { ErrorCode } from '@/model/error-codes';
import { messageOf, StepError } from '@/model/errors';
import type { Rule } from '@/model/rule';
import { inField } from '@/nodes/kit/in-field';
import { itemReader } from '@/nodes/kit/records';

/** What a trigger asks about one event, as data that can be sent to another process. */
export interface RuleCheck {
  input: JsonObject;
  when: Rule | undefined;
  /** Only if the trigger has a repeat window. */
  repeatKey?: string | undefined;
}

/** The event has passed, or the rule has failed on it. `repeatKey` is the key's value, as JSON. */
export type Match = { repeatKey?: string; failure?: { message: string; code: ErrorCode | undefined } };

/** False if the rule turns the event down. */
export type Verdict = Match | false;

/** A process gives its slot back this often, so that organizations with heavy rules take turns. */
const OFFLOADED_SLICE_MS = 200;

/** `look` is called every so often while the work goes on, and may throw to end it. */
export function verdictOn({ input, when, repeatKey }: RuleCheck, look?: () => void): Verdict {
  try {
    const evaluate = createEvaluator(inputScope(input), look);
    if (when !== undefined && !inField('when', () => evaluate.holds(when))) return false;
    if (repeatKey === undefined) return {};
    const key = inField('repeatKey', () => itemReader(repeatKey, evaluate)(input));
    return { repeatKey: JSON.stringify(key) };
  } catch (error) {
    return {
      failure: { message: messageOf(error), code: error instanceof StepError ? error.code : undefined },
    };
  }
}

/** For a child process: the verdicts on the first checks, at least one. */
export function firstVerdicts(checks: readonly RuleCheck[]): Verdict[] {
  const endsAt = performance.now() + OFFLOADED_SLICE_MS;
  const verdicts: Verdict[] = [];
  for (const check of checks) {
    verdicts.push(verdictOn(check));
    if (performance.now() > endsAt) break;
  }
  return verdicts;
}

export function throwIfFailed({ failure }: Match): void {
  if (failure) throw failure.code ? new StepError(failure.code, failure.message) : new Error(failure.message);
}
