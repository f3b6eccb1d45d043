export interface CallRequest {
  /** The URL of a module whose default export does the work. */
  module: string;
  input: unknown;
  memoryBytes: number;
}

export type CallReply =
  | { result: unknown }
  /** What is wrong with the file, in words for the user. */
  | { fault: string }
  | { crash: string }
  | { outOfMemory: true };

/** Thrown in a call. The message goes on from the file's name, as in "is encrypted." */
export class FileFault extends Error {}
