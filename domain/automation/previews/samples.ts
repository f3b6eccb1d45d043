import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import type { FileContext } from '@/domain/resources/files/context';
import { findFile } from '@/domain/resources/files/queries';
import { storeFile } from '@/domain/resources/files/storing';
import { Refusal } from '@/model/errors';
import type { FileHandle } from '@/model/run';
import type { FileToWrite } from '@/model/run-files';

const MAX_FILES = 200;

/** Stores a file for tests. It goes after a day. */
export function uploadSample(
  context: FileContext,
  { organizationId }: Actor,
  file: FileToWrite,
): Promise<FileHandle> {
  return storeFile(context, { organizationId, processId: null, runId: null, state: 'scratch' }, file);
}

/** The files that a test is given, by id. Whoever may test may read every process, and so any of its files. */
export async function requireSamples(
  context: DbContext,
  { organizationId }: Actor,
  ids: string[],
): Promise<Map<string, FileHandle>> {
  const wanted = new Set(ids);
  if (wanted.size > MAX_FILES)
    throw new Refusal('BAD_INPUT', `A test can be given at most ${MAX_FILES} files.`);
  const samples = new Map<string, FileHandle>();
  for (const id of wanted) {
    const file = await findFile(context, { organizationId, id });
    if (!file)
      throw new Refusal('NOT_FOUND', 'A sample file is no longer there. Remove it, and add it again.');
    samples.set(id, { id: file.id, name: file.name, mediaType: file.mediaType, size: file.size });
  }
  return samples;
}
