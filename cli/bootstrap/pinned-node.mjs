import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { manifestIn, packageFolder, ROOT } from '../../runtime/machine/paths.mjs';

/** @returns {boolean} */
export function isPinnedNode() {
  return process.versions.node === manifestIn(ROOT).dependencies.node;
}

/**
 * Runs this same command line on the Node.js that is installed as a package, and gives its exit code.
 * @returns {Promise<number>}
 */
export async function rerunOnPinnedNode() {
  const node = join(packageFolder('node') ?? ROOT, 'bin/node');
  if (!existsSync(node))
    throw new Error('The "node" package has no binary; run "npm rebuild node" with install scripts allowed.');
  const env = { ...process.env, PATH: `${dirname(node)}${delimiter}${process.env.PATH}` };
  // The channel closes when this process dies, which tells the child to stop too.
  const child = spawn(node, process.argv.slice(1), { env, stdio: ['inherit', 'inherit', 'inherit', 'ipc'] });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP']))
    process.on(signal, () => child.kill(signal));
  const [code] = await once(child, 'exit');
  return code ?? 1;
}
