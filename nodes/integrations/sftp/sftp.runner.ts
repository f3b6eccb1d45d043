import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { addAbortSignal, PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type SftpClient from 'ssh2-sftp-client';
import { unlessAborted } from '@/lib/abort';
import { describe } from '@/lib/json';
import { codeOf, messageOf, StepError } from '@/model/errors';
import { grouped, LIMITS } from '@/model/limits';
import type { ConfigOf } from '@/model/node-definition';
import type { RequestContext, RunnerResult, SendContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { FILE_NOT_FOUND } from '@/model/run-files';
import { fillName } from '@/nodes/kit/config-values';
import { viaConnector } from '@/nodes/kit/connections/connector';
import { chosenFiles } from '@/nodes/kit/files/choose';
import { matchesName } from '@/nodes/kit/files/name-pattern';
import { defineSender } from '@/nodes/kit/sender';
import { type Session, sftp } from './connector';
import { sftpNode } from './sftp';

type Config = ConfigOf<typeof sftpNode>;
type Context = SendContext<Config>;
type Listing = { operation: 'list' | 'download'; path: string; pattern: string | undefined };
type Target = { file: FileHandle; path: string };
type Upload = { operation: 'upload'; path: string; files: Target[] };
type Entry = { name: string; path: string; size: number; type: string; modifiedAt: string };

const TYPES = { '-': 'file', d: 'folder', l: 'link' };
const MAX_DOWNLOADS = 1_000;
/** What `put` calls a file until it is whole. */
const PART_NAME = /^\.[\da-f]{16}\.part$/;

function fillPath({ config, evaluate }: RequestContext<Config>): string {
  const path = fillName('path', config.path, evaluate, 'path');
  if (/\p{Cc}/u.test(path))
    throw new StepError(
      'BAD_INPUT',
      `The path ${describe(path)} has a line break or another control character in it.`,
    );
  const stepsUp = (text: string): number => text.split(/[/\\]/).filter((part) => part === '..').length;
  if (stepsUp(path) > stepsUp(config.path))
    throw new StepError(
      'BAD_INPUT',
      `The path ${describe(path)} leads out of its folder, through a value that an expression gave.`,
    );
  return path;
}

/** A stream's errors do not say which file they are about. */
function about(path: string): (error: unknown) => never {
  return (error) => {
    throw /^\d$/.test(codeOf(error) ?? '')
      ? Object.assign(new Error(`${messageOf(error)} ${path}`), { code: codeOf(error) })
      : error;
  };
}

async function entriesOf(
  client: SftpClient,
  { path: folder, pattern = '*' }: Listing,
  maxEntries: number,
): Promise<Entry[]> {
  const found = await client.list(folder, ({ name }) => matchesName(pattern, name));
  if (found.length > maxEntries)
    throw new StepError(
      'TOO_LARGE',
      `${describe(folder)} has more than ${grouped(maxEntries)} entries; give a pattern that fits fewer.`,
    );
  return found
    .map(({ name, size, type, modifyTime }) => ({
      name,
      path: posix.join(folder, name),
      size,
      type: TYPES[type] ?? 'file',
      modifiedAt: new Date(modifyTime).toISOString(),
    }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

async function list(client: SftpClient, request: Listing): Promise<RunnerResult> {
  const files = await entriesOf(client, request, LIMITS.listItems);
  return { output: { files, count: files.length } };
}

function leadsToFile(client: SftpClient, link: string): Promise<boolean> {
  return client.stat(link).then(
    ({ isFile }) => isFile,
    (error: unknown) => (codeOf(error) === 'ENOENT' ? false : Promise.reject(error)),
  );
}

/** Without the uploads that are under way. A link counts as what it leads to. */
async function filesIn(client: SftpClient, request: Listing): Promise<string[]> {
  const paths: string[] = [];
  for (const { name, path, type } of await entriesOf(client, request, MAX_DOWNLOADS)) {
    const isFile = type === 'link' ? await leadsToFile(client, path) : type === 'file';
    if (isFile && !PART_NAME.test(name)) paths.push(path);
  }
  return paths;
}

/** Opened only as it is read, so that its errors always have a listener. */
async function* contentOf({ client, lost }: Session, path: string): AsyncGenerator<Buffer> {
  const content = addAbortSignal(lost, new PassThrough());
  // The file store gets a failure from `content`, and then drops what it has written.
  pipeline(client.createReadStream(path), content).catch(() => {});
  yield* content;
}

async function download(session: Session, request: Listing, context: Context): Promise<RunnerResult> {
  const paths = request.path.endsWith('/') ? await filesIn(session.client, request) : [request.path];
  const handles: FileHandle[] = [];
  const files = [];
  for (const each of paths) {
    const handle = await context.services.files
      .write({ name: posix.basename(each), content: contentOf(session, each) })
      .catch(about(each));
    handles.push(handle);
    files.push({ name: handle.name, path: each, size: handle.size });
  }
  return { output: { files, count: files.length }, files: handles };
}

async function put({ client, lost }: Session, { file, path }: Target, context: Context): Promise<boolean> {
  const { config, services, stepKey, markSent } = context;
  const found = await client.exists(path);
  if (found === 'd')
    throw new StepError('SFTP', `${describe(path)} is a folder; end the path in / to upload into it.`);
  const exists = found !== false;
  if (exists && config.ifExists === 'skip') return false;
  if (exists && config.ifExists === 'fail')
    throw new StepError('SFTP', `The server already has ${describe(path)}.`);

  // The same on every attempt, so that a repeat writes over what a crash left behind.
  const partName = `.${createHash('sha256').update(`${stepKey} ${path}`).digest('hex').slice(0, 16)}.part`;
  const written = config.atomic ? posix.join(posix.dirname(path), partName) : path;
  const content = await services.files.read(file);
  if (!config.atomic) markSent();
  await pipeline(content, client.createWriteStream(written, { mode: 0o644 }), { signal: lost }).catch(
    about(path),
  );
  if (!config.atomic) return true;
  markSent();
  if (!exists) await client.rename(written, path);
  // SFTP's own renaming never replaces. OpenSSH has another that does, and elsewhere the old file must go first.
  else
    await client
      .posixRename(written, path)
      .catch(() => client.delete(path).then(() => client.rename(written, path)));
  return true;
}

async function targetsOf(context: RequestContext<Config>, path: string): Promise<Target[]> {
  const chosen = context.config.files ? await chosenFiles(context, context.config.files) : context.files;
  const isFolder = path.endsWith('/');
  if (chosen.length === 0) throw new StepError(FILE_NOT_FOUND, 'There is no file to upload.');
  const targets = chosen.map((file) => ({ file, path: isFolder ? posix.join(path, file.name) : path }));
  if (new Set(targets.map((target) => target.path)).size < targets.length)
    throw new StepError(
      'BAD_INPUT',
      `Two files would get the same name; ${isFolder ? 'choose one of them' : 'end the path in / to name a folder'}.`,
    );
  return targets;
}

async function upload(
  session: Session,
  { path, files: targets }: Upload,
  context: Context,
): Promise<RunnerResult> {
  const folder = path.endsWith('/') ? path : posix.dirname(path);
  if (!(await session.client.exists(folder))) await session.client.mkdir(folder, true);
  const files = [];
  for (const target of targets)
    if (await put(session, target, context))
      files.push({ name: posix.basename(target.path), path: target.path, size: target.file.size });
  return { output: { files, count: files.length } };
}

function perform(session: Session, request: Listing | Upload, context: Context): Promise<RunnerResult> {
  if (request.operation === 'upload') return upload(session, request, context);
  return request.operation === 'list' ? list(session.client, request) : download(session, request, context);
}

export const sftpRunner = defineSender(sftpNode, {
  async request(context): Promise<Listing | Upload> {
    const { operation, pattern } = context.config;
    const path = fillPath(context);
    if (operation === 'upload') return { operation, path, files: await targetsOf(context, path) };
    const isFolder = operation === 'list' || path.endsWith('/');
    return { operation, path, pattern: isFolder ? context.evaluate.text(pattern ?? '*') : undefined };
  },
  send: (request, context) =>
    viaConnector(context, sftp, (session) => unlessAborted(perform(session, request, context), session.lost)),
});
