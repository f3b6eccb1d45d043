#!/usr/bin/env node
// This file, bootstrap/ and runtime/machine/ run on Node 20 with nothing installed. They prepare the rest, and hand over to it.
import { pathToFileURL } from 'node:url';
import { COMMANDS_ENTRY } from '../runtime/machine/paths.mjs';
import { buildCommands, buildPages, buildWorkflows } from './bootstrap/build.mjs';
import { installDependencies } from './bootstrap/install.mjs';
import { isPinnedNode, rerunOnPinnedNode } from './bootstrap/pinned-node.mjs';

const args = process.argv.slice(2);
const role = args.includes('--help') || args.includes('-h') ? undefined : args[0];

try {
  await installDependencies();
  if (isPinnedNode()) {
    await buildCommands();
    if (role === 'build' || role === 'start' || role === 'worker') await buildWorkflows();
    if (role === 'build' || role === 'start' || role === 'web') await buildPages();
    await import(pathToFileURL(COMMANDS_ENTRY).href);
  } else {
    process.exitCode = await rerunOnPinnedNode();
  }
} catch (error) {
  process.stderr.write(`${error instanceof Error ? error.message : error}\n`);
  process.exitCode = 1;
}
