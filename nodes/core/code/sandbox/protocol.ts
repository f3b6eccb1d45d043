// This folder runs under Deno, unbundled, so it imports no value from the rest of Millrace.

/** A line of JSON on the sandbox's standard input. */
export interface Call {
  code: string;
  /** As JSON. */
  input: string;
  /** In the input and the result, a text that begins with this is the digits of a long number. */
  mark: string;
  maxCharacters: number;
}

export type Level = 'debug' | 'info' | 'warn' | 'error';

export type Outcome =
  | { kind: 'result'; json: string }
  | { kind: 'fault'; message: string; line?: number | undefined }
  | { kind: 'too large' }
  | { kind: 'out of memory' };

/** A line of JSON on its standard output. A sandbox that is `spent` must get no further call. */
export type Report =
  { kind: 'ready' } | { kind: 'log'; level: Level; message: string } | (Outcome & { spent: boolean });

export type Log = (level: Level, message: string) => void;

export interface Interpreter {
  run(call: Call, log: Log): Outcome;
  /** Whether the last call left nothing behind that `reset` cannot undo. */
  isReusable(): boolean;
  reset?(): void;
  memoryBytes(): number;
}

export const MEMORY_BYTES = 256 * 1024 * 1024;
export const WASM_PAGE_BYTES = 65_536;

// One under what a step keeps, which leaves room to say that the rest was dropped.
export const MAX_LOG_LINES = 199;
export const MAX_MESSAGE_LENGTH = 10_000;
