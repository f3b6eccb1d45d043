import { cpSync, existsSync, mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT } from '@/runtime/machine/paths.mjs';
import { runTool } from './cache';

/** What turns a test's environment into that of a user's shell, with the system's own Node.js. */
export const AS_A_USER = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^(npm_|NODE_ENV$|NODE_PATH$|VITEST)/.test(name))
      .map((name) => [name, undefined]),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};

async function shell(cwd, command, ...args) {
  return (await runTool(command, args, { cwd, env: { ...process.env, ...AS_A_USER } })).stdout.trim();
}

/** Packs the checkout into `folder`, and gives what to tell `npm install`. */
export async function tarballIn(folder) {
  return join(folder, await shell(ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder));
}

/** Likewise, as a repository of its own, so that work that is not yet committed is tested too. */
export async function repositoryIn(folder) {
  const repository = join(folder, 'repository');
  const listed = await shell(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const path of listed.split('\0').filter((each) => each && existsSync(join(ROOT, each))))
    cpSync(join(ROOT, path), join(repository, path));
  const git = (...args) =>
    shell(repository, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--quiet', '--no-gpg-sign', '--message', 'The checkout');
  return `git+file://${repository}`;
}

/** Installs into the new folder `cwd`, as docs/operate/install.md says to, and gives the command. */
export async function installPackage(source, cwd) {
  mkdirSync(cwd);
  await shell(cwd, 'npm', 'init', '--yes');
  await shell(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  const node = await shell(cwd, 'node', '--print', 'process.execPath');
  return { node, bin: join(cwd, 'node_modules/.bin/millrace'), cwd };
}
