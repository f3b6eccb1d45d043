import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transform } from 'esbuild';
import { ROOT } from '../../runtime/machine/paths.mjs';

const SOURCES = join(ROOT, 'nodes/core/code/sandbox');
const NAME_OF_A_SIBLING = /("\.\/[\w-]+)\.ts"/g;

/**
 * Copies the sandbox into `folder` as JavaScript, since Deno refuses TypeScript below node_modules.
 * @param {string} folder
 * @returns {Promise<void>}
 */
export async function buildSandbox(folder) {
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(SOURCES).filter((each) => !each.endsWith('.test.ts'))) {
    const source = readFileSync(join(SOURCES, name), 'utf8');
    const built = name.endsWith('.ts')
      ? (await transform(source, { loader: 'ts' })).code.replaceAll(NAME_OF_A_SIBLING, '$1.js"')
      : source;
    writeFileSync(join(folder, name.replace(/\.ts$/, '.js')), built);
  }
}
