import type { Json, JsonObject } from './json';
import type { RunnerContext, RunnerResult } from './node-runner';
import type { LogLevel, Payload } from './run';

/** All that a step with no effects needs, as data that can be sent to another process. */
export interface HeavyStep {
  type: string;
  timeoutMs: number;
  given: Omit<RunnerContext<unknown>, 'evaluate' | 'signal' | 'services' | 'now' | 'log'>;
  /** What its expressions can see. */
  context: Map<string, Json | undefined>;
  outputs: Map<string, Payload | undefined>;
  upstream: ReadonlyMap<string, string>;
  variables: JsonObject;
}

export type HeavyStepReply = { logs: [LogLevel, string][] } & (
  | { result: RunnerResult; passesInputOn: boolean }
  | { failure: { message: string; code: string | undefined; details: JsonObject | undefined } }
);
