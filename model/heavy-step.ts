import type { Json, JsonObject } from '@/lib/json';
import type { ErrorCode } from './error-codes';
import type { RunnerContext, RunnerResult, Services } from './node-runner';
import type { LogLevel, Payload } from './run';

/** A step is heavy if its expressions take longer. */
export const HEAVY_AFTER_MS = 15;

/** All that a step with no effects needs, or the building of a request, as data that can be sent to another process. */
export interface HeavyStep {
  type: string;
  timeoutMs: number;
  given: Omit<RunnerContext<unknown>, 'evaluate' | 'markSent' | 'signal' | 'services' | 'now' | 'log'>;
  /** What its expressions can see. */
  context: Map<string, Json | undefined>;
  outputs: Map<string, Payload | undefined>;
  upstream: ReadonlyMap<string, string>;
  variables: JsonObject;
}

export type HeavyStepReply = { logs: [LogLevel, string][] } & (
  | { result: RunnerResult; passesInputOn: boolean }
  | { values: (Json | undefined)[] }
  | { failure: { message: string; code: ErrorCode | undefined; details: JsonObject | undefined } }
);

/** What the engine has besides the runners' services. */
export interface EngineServices extends Services {
  /** Missing where a heavy step keeps nobody else waiting. */
  offload?(step: HeavyStep, signal: AbortSignal): Promise<HeavyStepReply>;
}
