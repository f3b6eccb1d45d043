import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

// Outside the checkout, since some servers refuse to run as root and must be able to read their own files.
const CACHE = join(tmpdir(), `millrace-test-services-${process.getuid()}`);

export function runTool(command, args, options = {}) {
  return promisify(execFile)(command, args, { maxBuffer: Number.POSITIVE_INFINITY, ...options });
}

/** The folder that `install` has filled. It runs again only when `versions` changes, or if it did not finish. */
export async function installed(name, versions, install) {
  const folder = join(
    CACHE,
    `${name}-${createHash('sha256').update(String(versions)).digest('hex').slice(0, 8)}`,
  );
  const mark = join(folder, 'installed');
  if (existsSync(mark)) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  await install(folder);
  writeFileSync(mark, '');
  return folder;
}

/** The `bin` folder of a Python environment with these pinned packages. */
export async function pythonWith(name, requirements) {
  const folder = await installed(name, requirements, async (target) => {
    await runTool('python3', ['-m', 'venv', target]);
    await runTool(join(target, 'bin/pip'), ['install', '--quiet', ...requirements]);
  });
  return join(folder, 'bin');
}
