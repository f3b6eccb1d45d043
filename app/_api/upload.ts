import { LIMITS, megabytes } from '@/model/limits';
import type { FileHandle } from '@/model/run';
import { post } from './transport';

/** Sends a file to the Files page's storage, or as a sample for tests. */
export async function upload(to: 'storage' | 'samples', file: File): Promise<FileHandle> {
  const failure = (cause: string): Error => new Error(`“${file.name}” was not uploaded. ${cause}`);
  if (file.size > LIMITS.fileBytes)
    throw failure(`It is larger than the limit of ${megabytes(LIMITS.fileBytes)}.`);
  const route = `${to}?${new URLSearchParams({ name: file.name })}`;
  const response = await post(route, { body: file }).catch(() => undefined);
  if (!response) throw failure('It could not be read, or Millrace is not answering.');
  const answer = await response.json().catch(() => ({}));
  if (!response.ok) throw failure(answer.detail ?? `The server answered with ${response.status}.`);
  return answer;
}
