import { isObject, type Json } from '@/lib/json';
import { codeOf, messageOf, Refusal } from '@/model/errors';
import { say } from '../../runtime/machine/progress.mjs';
import { callApi, type Server } from '../kit/api-client';
import { nameOf, printJson, readJson } from '../kit/io';

const PUSH = `mutation ($file: JSON!, $force: Boolean) {
  pushProcess(file: $file, force: $force) { id webhookUrl publishedVersion { number } }
}`;

type Options = Server & { force?: boolean };

interface Reply {
  pushProcess: { id: string; webhookUrl: string | null; publishedVersion: { number: number } };
}

interface Pushed {
  id: string;
  version: number;
  webhookUrl: string | null;
}

async function pushFile(file: Json, { force = false, ...server }: Options): Promise<Pushed> {
  const { id, publishedVersion, webhookUrl } = (await callApi<Reply>(server, PUSH, { file, force }))
    .pushProcess;
  return { id, version: publishedVersion.number, webhookUrl };
}

/** All are read before any is pushed, as two of one name would replace each other. */
async function readFiles(paths: string[]): Promise<Map<string, Json>> {
  const files = new Map<string, Json>();
  const pathsByName = new Map<string, string>();
  for (const path of new Set(paths)) {
    const file = await readJson(path);
    files.set(path, file);
    if (!isObject(file) || typeof file.name !== 'string') continue;
    const name = file.name.trim();
    const twin = pathsByName.get(name);
    if (twin) throw new Refusal('BAD_INPUT', `${nameOf(twin)} and ${path} are both called "${name}".`);
    pathsByName.set(name, path);
  }
  return files;
}

export async function push(paths: string[], options: Options): Promise<void> {
  if (paths.length === 1) return printJson(await pushFile(await readJson(paths[0] as string), options));
  const results: ({ file: string } & (Pushed | { error: string }))[] = [];
  for (const [path, file] of await readFiles(paths)) {
    try {
      results.push({ file: path, ...(await pushFile(file, options)) });
    } catch (error) {
      say(`${path}: ${messageOf(error)}`);
      results.push({ file: path, error: messageOf(error) });
      process.exitCode = 1;
      // Each further file would wait out the same timeout.
      if (codeOf(error) === 'UNAVAILABLE') break;
    }
  }
  printJson(results);
}
