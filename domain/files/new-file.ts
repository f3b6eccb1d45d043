import { v7 as uuidv7 } from 'uuid';
import { cleanFileName, mediaTypeOfName, UNKNOWN_MEDIA_TYPE } from '@/model/file-names';
import type { FileHandle } from '@/model/run';

/** A file that has its handle, and is not stored yet. */
export interface NewFile {
  handle: FileHandle;
  bytes: Uint8Array;
}

/** Where the sender has not said what the file is, its name decides. */
export function newFile(givenName: string, givenType: string, bytes: Uint8Array): NewFile {
  const name = cleanFileName(givenName, givenType);
  const mediaType = givenType && givenType !== UNKNOWN_MEDIA_TYPE ? givenType : mediaTypeOfName(name);
  return { handle: { id: uuidv7(), name, mediaType, size: bytes.length }, bytes };
}
