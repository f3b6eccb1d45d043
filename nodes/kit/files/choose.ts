import { describe, isObject, type Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { RequestContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { FILE_NOT_FOUND } from '@/model/run-files';
import { placed } from '../in-field';
import { STORED_PREFIX } from './fields';
import { isOfUnknownKind, isPlainText } from './file-kind';
import { matchesName } from './name-pattern';

export type FileChooser = Pick<RequestContext<unknown>, 'files' | 'evaluate' | 'services' | 'log'>;

const FILE_ID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const MAX_FILES = 1_000;
const MAX_NAMES_SHOWN = 10;

function notFound(message: string): StepError {
  return new StepError(FILE_NOT_FOUND, message);
}

function namesOf(files: FileHandle[]): string {
  const names = files.slice(0, MAX_NAMES_SHOWN).map(({ name }) => `"${name}"`);
  return `${names.join(', ') || 'no files'}${files.length > names.length ? ' and more' : ''}`;
}

function whatInputHas({ files }: FileChooser): string {
  return `The input has ${namesOf(files)}.`;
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
  if (values.length > MAX_FILES)
    throw new StepError('BAD_INPUT', `At most ${MAX_FILES} files can be chosen.`);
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

type IsOfKind = (file: FileHandle) => boolean;

/** A mail's logo is no rival to its table. Only a file that says that it is something else is passed over. */
function inputFiles({ files, log }: FileChooser, isOfKind: IsOfKind): FileHandle[] {
  if (files.length === 0) throw notFound('This node needs a file, and its input has none.');
  const { fitting, others } = Object.groupBy(files, (file) =>
    isOfKind(file) || isOfUnknownKind(file) ? 'fitting' : 'others',
  );
  if (!fitting || !others) return files;
  log('info', `Not read, being of another kind: ${namesOf(others)}.`);
  return fitting;
}

/** What a `whichFile` field means: at least one file. Without a reference, the input's files of the node's kind. */
export async function filesToRead(
  context: FileChooser,
  reference: string | undefined,
  isOfKind: IsOfKind = () => true,
  field = 'file',
): Promise<FileHandle[]> {
  if (reference === undefined) return inputFiles(context, isOfKind);
  const files = await chosenFiles(context, [reference], field);
  if (files.length > 0) return files;
  throw placed(notFound(`No file fits ${describe(reference)}. ${whatInputHas(context)}`), field);
}

/** The same, for a node that takes one file. It fails rather than take one of several, and lose the rest. */
export async function chosenFile(
  context: FileChooser,
  reference: string | undefined,
  isOfKind?: IsOfKind,
  field = 'file',
): Promise<FileHandle> {
  const files = await filesToRead(context, reference, isOfKind, field);
  const [file] = files;
  if (file && files.length === 1) return file;
  // Nor is a disclaimer in a text file, or a file that does not say what it is, a rival to a CSV file.
  const [evident, rival] = files.filter((each) => isOfKind?.(each) && !isPlainText(each));
  if (reference === undefined && evident && !rival) {
    context.log('info', `Not read: ${namesOf(files.filter((each) => each !== evident))}.`);
    return evident;
  }
  const message =
    `This node takes one file, but ${files.length} fit: ${namesOf(files)}. ` +
    'Name one of them, or put the node in a loop over the files.';
  throw placed(new StepError('BAD_INPUT', message), field);
}
