import { once } from 'node:events';
import { createWriteStream, statSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Writable } from 'node:stream';
import { codeOf, Refusal } from '@/model/errors';

const WRITE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such folder',
  ENOTDIR: 'there is no such folder',
  EACCES: 'this user may not write there',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: "this user's quota is used up",
  EFBIG: 'the disk takes no file that large',
};

/** The file gets its name only once it is whole and on disk, so an earlier backup of that name outlives a fault. */
export async function intoFile<Result>(
  path: string,
  write: (output: Writable) => Promise<Result>,
): Promise<Result> {
  const partial = `${path}.${process.pid}.partial`;
  const output = createWriteStream(partial, { mode: 0o600, flush: true });
  try {
    await once(output, 'ready');
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false)
      throw new Refusal(
        'BAD_INPUT',
        `${path} is not a file; name one such as millrace.tar.gz, or - for standard output.`,
      );
    const result = await write(output);
    await rename(partial, path);
    await using folder = await open(dirname(path));
    // Some network disks cannot flush a folder.
    await folder.sync().catch(() => {});
    return result;
  } catch (error) {
    output.destroy();
    await rm(partial, { force: true }).catch(() => {});
    // A stored file that cannot be read fails with the same codes, and with its own path.
    const { path: culprit = partial } = error as NodeJS.ErrnoException;
    const fault = culprit === partial && WRITE_FAULTS[codeOf(error) ?? ''];
    throw fault ? new Refusal('UNAVAILABLE', `Cannot write ${path}: ${fault}.`) : error;
  }
}
