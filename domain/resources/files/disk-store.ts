import { mkdir, open, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { codeOf } from '@/model/errors';
import type { FileAddress, FileStore } from './file-store';

async function flushFolder(path: string): Promise<void> {
  await using folder = await open(path);
  await folder.sync();
}

export function diskStore(folder: string): FileStore {
  const root = resolve(folder);
  // The end of an id is random, so it spreads an organization's files evenly over 256 folders.
  const pathOf = ({ organizationId, id }: FileAddress): string =>
    join(root, organizationId, id.slice(-2), id);

  return {
    async write(file, content) {
      const path = pathOf(file);
      await mkdir(dirname(path), { recursive: true, mode: 0o700 });
      await writeFile(path, content, { mode: 0o600, flush: true });
      // A new name is durable only once the folder that lists it has been flushed too.
      await Promise.all([dirname(path), join(root, file.organizationId), root].map(flushFolder));
    },
    read: (file) =>
      open(pathOf(file)).then(
        (opened) => opened.createReadStream(),
        (error: unknown) => (codeOf(error) === 'ENOENT' ? undefined : Promise.reject(error)),
      ),
    remove: (file) => rm(pathOf(file), { force: true }),
  };
}
