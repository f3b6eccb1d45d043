import type { Json, JsonObject } from '@/lib/json';
import type { Singletons } from '@/lib/singletons';
import type { Clients } from './clients';
import type { Connections } from './connection-type';
import type { DeviceServices } from './device-services';
import type { Evaluator } from './evaluator';
import type { Network } from './network';
import type { NodeReaching } from './node-definition';
import type { Answer, FileHandle, LogLevel, Payload } from './run';
import type { RunFiles } from './run-files';
import type { Pending, RunServices } from './run-services';
import type { StepRef } from './step';
import type { TaskOrder, TaskSummary } from './tasks';
import type { ModelCall } from './token-use';

/** The outside world, as far as runners may reach it. */
export interface Services {
  network: Network;
  files: RunFiles;
  singletons: Singletons;
  /** Missing in a run that no server stores, such as one of `millrace run`. */
  run?: RunServices;
  /** Missing where there is no server to keep them. */
  connections?: Connections;
  clients?: Clients;
  devices?: DeviceServices;
  createTask?(order: TaskOrder): Promise<TaskSummary>;
  recordModelCall?(call: ModelCall): Promise<void>;
  /** Puts an error that was not written for users in the server's log. Missing where there is none. */
  reportFault?(fault: string, step: StepRef): void;
}

export interface RunnerContext<Config> {
  config: Config;
  input: Json;
  files: FileHandle[];
  /** What each incoming edge delivered, in the order of the edges. */
  deliveries: (Payload & { from: string })[];
  evaluate: Evaluator;
  organizationId: string;
  step: StepRef;
  /** Counts from 1. */
  attempt: number;
  /** This step has been begun before with the same key, in this run or in one that it takes up. */
  isRepeat: boolean;
  /** The same on every attempt at this step, so that the other side can tell a repeat. */
  stepKey: string;
  /** Aborts on a timeout or a cancellation. */
  signal: AbortSignal;
  /**
   * Call this just before sending what has the effect. After it, a timeout or a lost connection leaves the outcome of a step
   * that is not safe to repeat unknown. It throws if the step has ended. HTTP requests are marked without it.
   */
  markSent(): void;
  services: Services;
  now(): number;
  log(level: LogLevel, message: string): void;
}

/** For the half that builds a request. It can look a file up, but reaches no bytes, connection or network. */
export type RequestContext<Config> = Pick<
  RunnerContext<Config>,
  'config' | 'input' | 'files' | 'evaluate' | 'stepKey' | 'log'
> & { services: { files: Pick<RunFiles, 'find'> } };

/** For the half that sends. It evaluates nothing, so whatever the run's data decides must be in the request. */
export type SendContext<Config> = Omit<RunnerContext<Config>, 'evaluate' | 'deliveries'>;

export interface RunnerResult {
  output: Json;
  /** Without this, the input's files travel on. */
  files?: FileHandle[];
  /** Without this, `out`. With null, the branch ends here and puts out nothing. */
  port?: string | null;
  /** Further ports that deliver too, each with its own value. */
  alsoSends?: Record<string, Json>;
  /** Shown on the step, to explain its result. */
  details?: JsonObject;
  /** Holds the output back until this time. */
  notBefore?: number;
  answer?: Answer;
  assigns?: { name: string; value: Json };
}

export type Running = RunnerResult | Promise<RunnerResult | Pending>;

/** A request that is ready to go out. */
export interface BuiltRequest<Config = unknown> {
  /** As the step records it, without secrets. */
  recorded: Json;
  send(context: SendContext<Config>): Running;
}

export interface RunnerHooks<Config> {
  /** Takes back what a pending step has set going, when that step is cancelled. */
  abandon?(context: Pick<RunnerContext<Config>, 'services' | 'step'>): Promise<void>;
  /** For a step that is not safe to repeat and was cut off: its result, if the other side says that it was done. */
  findOutcome?(context: RunnerContext<Config>): Promise<RunnerResult | 'not done' | 'unknown'>;
}

/** A node that reaches out has `buildRequest`, and any other has `run`. */
export type NodeRunner<Config = unknown> = RunnerHooks<Config> & { type: string } & (
    | { run(context: RunnerContext<Config>): Running }
    | { buildRequest(context: RequestContext<Config>): Promise<BuiltRequest<Config>> }
  );

/** For a node that does not reach out. One that does takes `defineSender`. */
export function defineRunner<Config>(
  definition: NodeReaching<Config, false>,
  run: (context: RunnerContext<Config>) => Running,
  hooks: RunnerHooks<Config> = {},
): NodeRunner<Config> {
  return { type: definition.type, run, ...hooks };
}

export type RunnerCatalog = ReadonlyMap<string, NodeRunner>;
