import type { JsonObject } from '@/lib/json';
import type { ErrorCode, RetryableCode } from './error-codes';

export type RefusalCode =
  | 'BAD_INPUT'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'NOT_FOUND'
  | 'CONFLICT'
  | 'TOO_LARGE'
  | 'INVALID_PROCESS'
  | 'INVALID_BODY'
  | 'RATE_LIMITED'
  | 'UNAVAILABLE';

/** A request that we turn down. Its message is written for the user; any other error's is not shown. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    message: string,
    readonly details: JsonObject = {},
  ) {
    super(message);
  }
}

interface StepErrorOptions {
  /** Whether another attempt could end differently. */
  retryable?: boolean;
  /** The least time to leave before that attempt, where the other side has asked for it. */
  retryAfterMs?: number | undefined;
  /**
   * For a failure after `markSent` that is no plain refusal, and whose code does not say so: some of the effect was had,
   * or it is not known whether any was.
   */
  effect?: 'partial' | 'unknown' | undefined;
  /** What the step had learned before it failed, to be shown beside the error. */
  details?: JsonObject;
}

/** Why a step failed, in words for the process's author. */
export class StepError extends Error {
  constructor(code: RetryableCode, message: string, options?: StepErrorOptions);
  constructor(code: ErrorCode, message: string, options?: Pick<StepErrorOptions, 'details' | 'effect'>);
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly options: StepErrorOptions = {},
  ) {
    super(message);
  }
}

/** The code of a step that was cut off, and may or may not have had its effect. */
export const OUTCOME_UNKNOWN = 'OUTCOME_UNKNOWN';

/** The code of a fault in Millrace itself. */
export const UNEXPECTED = 'UNEXPECTED';

/** An outage of our own parts, met while serving a runner. It says nothing of the step, which counts as interrupted. */
export class HostFault extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or library error, such as `ECONNREFUSED`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}
