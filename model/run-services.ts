import type { Json, JsonObject } from '@/lib/json';
import type { FormField } from './form-fields';
import type { Failure, Payload } from './run';
import type { StepRef } from './step';
import type { TaskWait, TaskWaitEnd } from './tasks';

/** What a step is waiting for has not happened yet. It is asked again at this time, or when that happens. */
export type Pending = { lookAgainAt: number };

export interface SubprocessCall {
  step: StepRef;
  /** Tells a step's runs apart: each attempt has its own, and so has each call of a model's tool. */
  attempt: number;
  /** It asks for the same work as the step's earlier call, and so takes that up. */
  isRepeat?: boolean;
  /** A name or an id. */
  process: string;
  input: Payload;
  timeoutMs: number | undefined;
}

export type SubprocessEnd = { runId: string } & (
  | { status: 'succeeded'; output: Json }
  | { status: 'failed'; error: Failure }
  | { status: 'cancelled' | 'timed out' }
);

export interface Question {
  step: StepRef;
  message: string;
  fields: FormField[];
  /** Addresses in lower case. Empty for anyone. */
  approvers: string[];
  timeoutMs: number;
}

export type Decision = {
  decision: 'approved' | 'rejected' | 'timeout';
  /** An address, `API key` or `link`. */
  by: string | null;
  at: string;
  comment: string | null;
  values: JsonObject;
};

/** What only a run that is stored on a server can do. Every call is safe to repeat for the same step. */
export interface RunServices {
  /** Each effect is stored as begun before it goes out. */
  isDurable: boolean;
  callSubprocess(call: SubprocessCall): Promise<SubprocessEnd | Pending>;
  /** All that the step has started, in any attempt. */
  cancelSubprocesses(step: StepRef): Promise<void>;
  readNote(step: StepRef, key: string): Promise<JsonObject | undefined>;
  /** Keeps a note for the step's later attempts. The first under a key stands, and is given back. */
  keepNote(step: StepRef, key: string, note: JsonObject): Promise<JsonObject>;
  ask(question: Question): Promise<Decision | Pending>;
  withdrawQuestion(step: StepRef): Promise<void>;
  awaitTask(wait: TaskWait): Promise<TaskWaitEnd | Pending>;
  stopAwaitingTask(step: StepRef): Promise<void>;
  /** Known before the question is asked, so that an earlier node can send it to someone. */
  approvalUrl(step: StepRef): Promise<string>;
}
