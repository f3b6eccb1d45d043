import type { Json, JsonObject } from '@/lib/json';
import { memoize } from '@/lib/memoize';
import type { ProcessFile } from '@/model/process-file';
import { readProcessFile } from './read-file';

type AnyFile = ProcessFile | JsonObject;

// Reading puts the file's own fields in one order. The order within a config shows in outputs, so it counts.
const normalFormOf = memoize((file: AnyFile): { name: unknown; content: string } => {
  const read = readProcessFile(file as Json);
  const { name, ...content } = 'file' in read ? read.file : file;
  return { name, content: JSON.stringify(content) };
});

export function isSameFile(a: AnyFile, b: AnyFile): boolean {
  if (a === b) return true;
  const [first, second] = [normalFormOf(a), normalFormOf(b)];
  return first.name === second.name && first.content === second.content;
}

/** A new name is not one: it is the process's from the moment that it is saved. */
export function hasUnpublishedChanges(draft: AnyFile, published: AnyFile | undefined): boolean {
  return !published || normalFormOf(draft).content !== normalFormOf(published).content;
}
