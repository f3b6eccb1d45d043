// `npm run test:changed [-- COMMIT]`: the tests of what differs from the last commit, or from where COMMIT branched off.
import { execFileSync, spawnSync } from 'node:child_process';
import { globSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { say } from '@/runtime/machine/progress.mjs';

function listedBy(...args: string[]): string[] {
  return execFileSync('git', args, { encoding: 'utf8' }).split('\0').filter(Boolean);
}

/** Each of these imports the whole server, so imports cannot tell which ones a change concerns. */
function serverTestsNear(folder: string): string[] {
  if (folder === '.') return [];
  const tests = globSync(join(folder, '*.{stack,integration}.test.ts'));
  return tests.length > 0 ? tests : serverTestsNear(dirname(folder));
}

function passes(...args: string[]): boolean {
  return spawnSync('npx', ['vitest', ...args], { stdio: 'inherit' }).status === 0;
}

const changed = [
  ...listedBy('diff', '-z', '--name-only', '--diff-filter=d', '--merge-base', process.argv[2] ?? 'HEAD'),
  ...listedBy('ls-files', '-z', '--others', '--exclude-standard'),
].filter((path) => !path.endsWith('.md'));
const serverTests = new Set(
  changed.flatMap((path) => {
    if (/\.(stack|integration)\.test\.ts$/.test(path)) return [path];
    return path.endsWith('.test.ts') ? [] : serverTestsNear(dirname(path));
  }),
);

if (changed.length === 0) say('No code has changed. To test a whole branch: npm run test:changed -- main');
const results = [
  changed.length === 0 || passes('related', '--run', '--project', 'unit', ...changed),
  serverTests.size === 0 || passes('run', '--project', 'stack', '--project', 'integration', ...serverTests),
];
process.exitCode = results.includes(false) ? 1 : 0;
