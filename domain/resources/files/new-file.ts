import { v7 as uuidv7 } from 'uuid';
import { cleanFileName, mediaTypeOfName, UNKNOWN_MEDIA_TYPE } from '@/lib/file-names';
import { readMediaType } from '@/lib/media-type';
import type { FileHandle } from '@/model/run';

/** A file that has its handle, and is not stored yet. */
export interface NewFile {
  handle: FileHandle;
  bytes: Uint8Array;
}

const MEDIA_TYPE = /^[\w.+-]{1,100}\/[\w.+-]{1,150}$/;

/** Where the sender has not said what the file is, its name decides. */
export function newHandle(givenName: string, declaredType = ''): FileHandle {
  const givenType = readMediaType(declaredType).essence;
  const name = cleanFileName(givenName, givenType);
  const mediaType =
    MEDIA_TYPE.test(givenType) && givenType !== UNKNOWN_MEDIA_TYPE ? givenType : mediaTypeOfName(name);
  return { id: uuidv7(), name, mediaType, size: 0 };
}

export function newFile(givenName: string, givenType: string, bytes: Uint8Array): NewFile {
  return { handle: { ...newHandle(givenName, givenType), size: bytes.length }, bytes };
}
