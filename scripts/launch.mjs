// Runs the TypeScript file that it is given. It starts on Node 20 with nothing installed.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installDependencies } from '../cli/bootstrap/install.mjs';
import { isPinnedNode, rerunOnPinnedNode } from '../cli/bootstrap/pinned-node.mjs';

process.channel?.unref();
await installDependencies(true);
if (isPinnedNode()) {
  const { register } = await import('tsx/esm/api');
  register();
  // The script sees its own arguments where it would if Node had been given it.
  process.argv.splice(1, 1);
  await import(pathToFileURL(resolve(process.argv[1])).href);
} else {
  process.exitCode = await rerunOnPinnedNode();
}
