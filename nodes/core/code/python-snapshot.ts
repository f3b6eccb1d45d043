import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createWriteStream, existsSync, readdirSync, readFileSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { findPackageJSON } from 'node:module';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { packageFolder, sandboxFolder, spawnDeno } from './deno-process';

// Steps wait for it with their clocks stopped.
const MAKE_TIMEOUT_MS = 120_000;

function snapshotPath(): string {
  const folder = sandboxFolder();
  const sources = [
    join(packageFolder('pyodide'), 'package.json'),
    ...readdirSync(folder).map((name) => join(folder, name)),
  ];
  const hash = createHash('sha256');
  for (const source of sources) hash.update(readFileSync(source));
  const root = dirname(findPackageJSON(import.meta.url) ?? 'package.json');
  return join(root, '.build/python', `${hash.digest('hex').slice(0, 16)}.snapshot`);
}

async function make(path: string): Promise<string> {
  await mkdir(dirname(path), { recursive: true });
  const unfinished = `${path}.${randomUUID()}`;
  const child = spawnDeno('make-snapshot', [], [packageFolder('pyodide')]);
  child.stderr.resume();
  try {
    const [[code]] = await Promise.all([
      once(child, 'close', { signal: AbortSignal.timeout(MAKE_TIMEOUT_MS) }),
      pipeline(child.stdout, createWriteStream(unfinished)),
    ]);
    if (code !== 0) throw new Error(`Python's snapshot ended with ${code}.`);
    await rename(unfinished, path);
    return path;
  } finally {
    child.kill('SIGKILL');
    await rm(unfinished, { force: true });
  }
}

/**
 * The memory of a Python that has just started, from which others start several times faster. It is made once, by a
 * process that runs nobody's code. Where it cannot be written there is none, and Python starts the slow way.
 */
export function snapshotMaker(): () => Promise<string | undefined> {
  let making: Promise<string | undefined> | undefined;
  return async () => {
    const path = snapshotPath();
    if (existsSync(path)) return path;
    making ??= make(path).then(
      (made) => {
        making = undefined;
        return made;
      },
      () => undefined,
    );
    return making;
  };
}
