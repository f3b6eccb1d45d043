import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The nearest folder, from `start` upward, that holds `name`.
 * @param {string} start
 * @param {string} name
 * @returns {string | undefined}
 */
export function folderHolding(start, name) {
  if (existsSync(join(start, name))) return start;
  return dirname(start) === start ? undefined : folderHolding(dirname(start), name);
}

// Searched for, because this file also runs bundled, from another depth.
export const ROOT =
  folderHolding(dirname(fileURLToPath(import.meta.url)), 'cli/millrace.mjs') ?? process.cwd();
export const BUILD_FOLDER = join(ROOT, '.build');
export const COMMANDS_ENTRY = join(BUILD_FOLDER, 'commands/main.js');
export const HEAVY_STEPS_ENTRY = join(BUILD_FOLDER, 'commands/heavy-steps.js');
export const WORKFLOW_BUNDLE = join(BUILD_FOLDER, 'workflows.js');
export const MIGRATIONS_FOLDER = join(ROOT, 'db/migrations');

/**
 * @param {string} name
 * @returns {string | undefined}
 */
export function packageFolder(name) {
  const holder = folderHolding(ROOT, `node_modules/${name}/package.json`);
  return holder && join(holder, 'node_modules', name);
}

/**
 * @param {string} folder
 * @returns {{ version: string, files: string[], dependencies: Record<string, string>, devDependencies: Record<string, string> }}
 */
export function manifestIn(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}
