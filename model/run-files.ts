import type { Readable } from 'node:stream';
import { StepError } from './errors';
import type { FileHandle } from './run';

export type FileContent = Uint8Array | AsyncIterable<Uint8Array>;

export interface FileToWrite {
  name: string;
  /** Without it, the name decides. */
  mediaType?: string | undefined;
  content: FileContent;
}

/**
 * The files that a run can reach: those that it was given or has made, and those that its organization keeps on the
 * Files page. To a run, no other file exists.
 */
export interface RunFiles {
  /** Read the stream to its end, or destroy it. */
  read(file: FileHandle): Promise<Readable>;
  /**
   * Resolves once the bytes are durable. Put the handle in the result's `files`: a file that no step has put out is
   * removed after the run. What `content` throws is thrown on unchanged.
   */
  write(file: FileToWrite): Promise<FileHandle>;
  /** By its id, or a stored file by its name. Of several with one name, the newest. */
  find(idOrName: string): Promise<FileHandle | undefined>;
}

export const FILE_NOT_FOUND = 'FILE_NOT_FOUND';
export const FILE_TOO_LARGE = 'FILE_TOO_LARGE';
const FILE_UNREADABLE = 'FILE_UNREADABLE';

export function fileIsGone({ name }: FileHandle): StepError {
  return new StepError(FILE_NOT_FOUND, `The file "${name}" has been deleted, or is not one of this run's.`);
}

/** For a corrupt, encrypted or ambiguous file. `cause` goes on from the file's name, as in "is encrypted." */
export function unreadable(name: string, cause: string): StepError {
  return new StepError(FILE_UNREADABLE, `The file "${name}" ${cause}`);
}
