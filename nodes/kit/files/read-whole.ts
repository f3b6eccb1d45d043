import { addAbortSignal } from 'node:stream';
import { readUpTo } from '@/lib/read-up-to';
import { StepError } from '@/model/errors';
import { megabytes } from '@/model/limits';
import type { SendContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { FILE_TOO_LARGE } from '@/model/run-files';

export type FileReader = Pick<SendContext<unknown>, 'services' | 'signal'>;

/** A file's bytes. One past the limit is refused by name, before any of it is read. */
export async function readWhole(
  { services, signal }: FileReader,
  file: FileHandle,
  limitBytes: number,
): Promise<Buffer> {
  const tooLarge = (): StepError =>
    new StepError(
      FILE_TOO_LARGE,
      `The file "${file.name}" is larger than this node's limit of ${megabytes(limitBytes)}.`,
    );
  if (file.size > limitBytes) throw tooLarge();
  return readUpTo(addAbortSignal(signal, await services.files.read(file)), limitBytes, tooLarge);
}
