import type { Readable } from 'node:stream';
import type { FileContent } from '@/model/run-files';

export interface FileAddress {
  organizationId: string;
  id: string;
}

/** Where files' bytes are kept. All else about a file is in the database. */
export interface FileStore {
  /** Once this resolves, the bytes outlive a power cut. */
  write(file: FileAddress, content: FileContent): Promise<void>;
  /** Undefined if the bytes are not there. */
  read(file: FileAddress): Promise<Readable | undefined>;
  /** Bytes that are not there count as removed. */
  remove(file: FileAddress): Promise<void>;
}
