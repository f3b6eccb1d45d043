import type { NodeSettings } from '@/model/process-file';

export interface RetryPolicy {
  maxAttempts: number;
  initialDelayMs: number;
  maxDelayMs: number;
  multiplier: number;
  jitter: number;
}

/** A node's settings, with the process's and then our own defaults filled in. */
export interface Policy {
  timeoutMs: number;
  retryOnFailure: boolean;
  retryOnTimeout: boolean;
  retry: RetryPolicy;
  onError: 'stop' | 'continue' | 'port';
  /** Without it, the node's definition decides. */
  onInterruption: NodeSettings['onInterruption'];
}

const DEFAULT_TIMEOUT_SECONDS = 30;
const DEFAULT_RETRY: RetryPolicy = {
  maxAttempts: 3,
  initialDelayMs: 1_000,
  maxDelayMs: 120_000,
  multiplier: 2,
  jitter: 0.1,
};

export function policyOf(
  own: NodeSettings = {},
  defaults: NodeSettings = {},
  usualTimeoutSeconds = DEFAULT_TIMEOUT_SECONDS,
): Policy {
  return {
    timeoutMs: (own.timeoutSeconds ?? defaults.timeoutSeconds ?? usualTimeoutSeconds) * 1000,
    retryOnFailure: (own.retry ?? defaults.retry) !== undefined,
    retryOnTimeout: own.retryOnTimeout ?? defaults.retryOnTimeout ?? false,
    retry: { ...DEFAULT_RETRY, ...defaults.retry, ...own.retry },
    onError: own.onError ?? defaults.onError ?? 'stop',
    onInterruption: own.onInterruption ?? defaults.onInterruption,
  };
}

/** The delay after that many failed attempts. `chance` is a random number from 0 to 1. */
export function retryDelayMs(retry: RetryPolicy, failedAttempts: number, chance: number): number {
  const backoff = Math.min(retry.initialDelayMs * retry.multiplier ** (failedAttempts - 1), retry.maxDelayMs);
  return Math.round(Math.min(backoff * (1 + retry.jitter * (2 * chance - 1)), retry.maxDelayMs));
}
