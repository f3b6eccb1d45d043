// `npm run chaos`. It starts on Node 20 with nothing installed.
import { installDependencies } from '../../cli/bootstrap/install.mjs';
import { isPinnedNode, rerunOnPinnedNode } from '../../cli/bootstrap/pinned-node.mjs';

process.channel?.unref();
await installDependencies(true);
if (isPinnedNode()) {
  const { register } = await import('tsx/esm/api');
  register();
  await import('./command.ts');
} else {
  process.exitCode = await rerunOnPinnedNode();
}
