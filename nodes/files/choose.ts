import { StepError } from '@/model/errors';
import { describe, isObject, type Json } from '@/model/json';
import type { RunnerContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { FILE_NOT_FOUND } from '@/model/run-files';
import { placed } from '../in-field';
import { STORED_PREFIX } from './fields';
import { matchesName } from './name-pattern';

export type FileChooser = Pick<RunnerContext<unknown>, 'files' | 'evaluate' | 'services'>;

const FILE_ID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const MOST_FILES = 1_000;
const MOST_NAMES_SHOWN = 10;

function notFound(message: string): StepError {
  return new StepError(FILE_NOT_FOUND, message);
}

function whatInputHas({ files }: FileChooser): string {
  const names = files.slice(0, MOST_NAMES_SHOWN).map(({ name }) => `"${name}"`);
  return `The input has ${names.join(', ') || 'no files'}${files.length > names.length ? ' and more' : ''}.`;
}

/** An expression can make up a handle, so nothing of it is believed but the id. */
async function withId({ files, services }: FileChooser, id: string): Promise<FileHandle> {
  const file = files.find((each) => each.id === id) ?? (await services.files.find(id));
  if (file?.id !== id) throw notFound(`This run has no file with the id ${describe(id)}.`);
  return file;
}

async function filesIn(context: FileChooser, value: Json): Promise<FileHandle[]> {
  if (value === null || value === '') return [];
  if (isObject(value) && typeof value.id === 'string') return [await withId(context, value.id)];
  if (typeof value !== 'string')
    throw new StepError('BAD_INPUT', `Expected a file or a file's name, but got ${describe(value)}.`);
  const exact = context.files.filter(({ name }) => name === value);
  const named = exact.length > 0 ? exact : context.files.filter(({ name }) => matchesName(value, name));
  if (named.length > 0 || /[*?]/.test(value)) return named;
  if (FILE_ID.test(value)) return [await withId(context, value)];
  throw notFound(`No file is called ${describe(value)}. ${whatInputHas(context)}`);
}

async function filesMeantBy(context: FileChooser, reference: string): Promise<FileHandle[]> {
  // The prefix counts only where the author wrote it, so a caller's text cannot turn to the stored files.
  if (reference.startsWith(STORED_PREFIX)) {
    const name = context.evaluate.text(reference.slice(STORED_PREFIX.length)).trim();
    const stored = await context.services.files.find(name);
    if (!stored) throw notFound(`No stored file is called ${describe(name)}. Upload it on the Files page.`);
    return [stored];
  }
  const values = [context.evaluate.value(reference)].flat(2);
  if (values.length > MOST_FILES)
    throw new StepError('BAD_INPUT', `At most ${MOST_FILES} files can be chosen.`);
  const found: FileHandle[] = [];
  for (const value of values) found.push(...(await filesIn(context, value)));
  return found;
}

/** What a `whichFiles` field means, each file once. A pattern may match none, but a plain name must exist. */
export async function chosenFiles(
  context: FileChooser,
  references: readonly string[] | undefined,
  field = 'files',
): Promise<FileHandle[]> {
  const chosen = new Map<string, FileHandle>();
  try {
    for (const reference of references ?? [])
      for (const file of await filesMeantBy(context, reference)) chosen.set(file.id, file);
  } catch (error) {
    throw placed(error, field);
  }
  return [...chosen.values()];
}

/** What a `whichFile` field means: the first file that fits. */
export async function chosenFile(
  context: FileChooser,
  reference: string | undefined,
  field = 'file',
): Promise<FileHandle> {
  const [file] = reference === undefined ? context.files : await chosenFiles(context, [reference], field);
  if (file) return file;
  if (reference === undefined) throw notFound('This node needs a file, and its input has none.');
  throw placed(notFound(`No file fits ${describe(reference)}. ${whatInputHas(context)}`), field);
}
