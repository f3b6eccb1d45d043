import { StepError } from '@/model/errors';
import { megabytes } from '@/model/limits';
import type { RequestContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { FILE_TOO_LARGE } from '@/model/run-files';
import { chosenFiles } from '@/nodes/kit/files/choose';
import { type FileReader, readWhole } from '@/nodes/kit/files/read-whole';
import type { SendOptions } from './fields';

export interface OutgoingFile extends Omit<FileHandle, 'id'> {
  read(): Promise<Buffer>;
}

interface Named {
  name: string;
  file: FileHandle;
}

/** Names that differ in case alone are one name in the folder where the recipient saves them. */
function keyOf(name: string): string {
  return name.toLowerCase();
}

function numbered(files: FileHandle[]): Named[] {
  const taken = new Set(files.map(({ name }) => keyOf(name)));
  const lastNumbers = new Map<string, number>();
  return files.map((file) => {
    const key = keyOf(file.name);
    let number = lastNumbers.get(key) ?? 0;
    let { name } = file;
    if (number === 0) number = 1;
    else
      while (taken.has(keyOf(name)))
        name = file.name.replace(/(?<=.)(\.[^.]*)?$/, (end) => ` (${++number})${end}`);
    lastNumbers.set(key, number);
    taken.add(keyOf(name));
    return { name, file };
  });
}

function withDistinctNames(files: FileHandle[], rule: SendOptions['duplicateFilenameBehavior']): Named[] {
  if (rule === 'auto_suffix') return numbered(files);
  const last = new Map(files.map((file) => [keyOf(file.name), file]));
  const repeated = files.find((file) => last.get(keyOf(file.name)) !== file);
  if (repeated && rule === 'error')
    throw new StepError('DUPLICATE_FILENAME', `More than one attachment is called "${repeated.name}".`);
  return [...last.values()].map((file) => ({ name: file.name, file }));
}

/** Refuses files past the provider's limit before any is read. */
export async function attachmentsOf(
  context: RequestContext<SendOptions>,
  limitBytes: number,
): Promise<FileHandle[]> {
  const { files, duplicateFilenameBehavior } = context.config;
  const named = withDistinctNames(await chosenFiles(context, files), duplicateFilenameBehavior);
  if (named.reduce((sum, { file }) => sum + file.size, 0) > limitBytes) {
    const [largest] = named.toSorted((a, b) => b.file.size - a.file.size);
    throw new StepError(
      FILE_TOO_LARGE,
      `The attachments are larger than this provider's limit of ${megabytes(limitBytes)}. The largest is "${largest?.name}".`,
    );
  }
  return named.map(({ name, file }) => ({ ...file, name }));
}

export function readable(file: FileHandle, reader: FileReader): OutgoingFile {
  return { ...file, read: () => readWhole(reader, file, file.size) };
}
