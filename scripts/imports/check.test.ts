import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, test } from 'vitest';

// Each row is the rule that must break, or null, and then imports as [from, to]. All are of types alone.
const CASES = [
  ['imports-of-domain-kit', ['domain/kit/a', 'domain/access/a/a']],
  ['imports-of-domain-access', ['domain/access/b/a', 'domain/resources/a/a']],
  ['imports-of-domain-resources', ['domain/resources/b/a', 'domain/automation/a/a']],
  ['imports-of-domain-automation', ['domain/automation/b/a', 'domain/floor/a/a']],
  ['imports-of-domain-floor', ['domain/floor/b/a', 'domain/insight/a/a']],
  ['imports-of-graphql-kit', ['graphql/kit/a', 'graphql/access/a']],
  ['imports-of-graphql-access', ['graphql/access/b', 'domain/floor/a/a']],
  ['imports-of-graphql-floor', ['graphql/floor/a', 'graphql/insight/a']],
  [null, ['graphql/kit/b', 'domain/floor/a/a'], ['graphql/floor/b', 'domain/access/a/a']],
  ['use-cases-take-a-context', ['domain/insight/b/a', 'domain/platform']],
  ['cross-tenant-queries-only-where-listed', ['domain/automation/runs/a', 'db/system']],
  ['cross-tenant-queries-only-where-listed', ['runtime/a', 'db/system']],
  [null, ['domain/automation/workers/a', 'db/system']],
  ['no-cycles', ['lib/files/a', 'lib/files/b'], ['lib/files/b', 'lib/files/a']],
  ['no-folder-cycles', ['lib/pair/x/a', 'lib/pair/y/a'], ['lib/pair/y/b', 'lib/pair/x/b']],
  ['no-folder-cycles', ['lib/parent/a', 'lib/parent/x/a'], ['lib/parent/x/b', 'lib/parent/b']],
  ['no-folder-cycles', ['lib/deep/x/p/a', 'lib/deep/y/p/a'], ['lib/deep/y/q/a', 'lib/deep/x/q/a']],
  [
    'no-folder-cycles',
    ['lib/ring/x/a', 'lib/ring/y/a'],
    ['lib/ring/y/b', 'lib/ring/z/a'],
    ['lib/ring/z/b', 'lib/ring/x/b'],
  ],
  [null, ['lib/tested/x/a', 'lib/tested/y/a'], ['lib/tested/y/a.test', 'lib/tested/x/a']],
];

const root = mkdtempSync(join(tmpdir(), 'millrace-imports-'));
afterAll(() => rmSync(root, { recursive: true }));

function append(module, text) {
  mkdirSync(dirname(join(root, module)), { recursive: true });
  writeFileSync(join(root, `${module}.ts`), text, { flag: 'a' });
}

writeFileSync(join(root, 'tsconfig.json'), '{}');
for (const [from, to] of CASES.flatMap(([, ...imports]) => imports)) {
  append(from, `import type { T } from './${relative(dirname(from), to)}';\n`);
  append(to, 'export type T = string;\n');
}
const outcome = await promisify(execFile)(
  process.execPath,
  ['--import', import.meta.resolve('tsx'), join(import.meta.dirname, 'main.ts')],
  { cwd: root },
).catch((error) => error);

test('a broken rule fails the check', () => {
  expect(outcome.code).toBe(1);
});

test.each(CASES)('the rule that breaks is %s, for %j', (rule, ...imports) => {
  const lines = outcome.stdout.split('\n');
  const about = lines.filter((line) => imports.some(([from]) => line.includes(`${from}.ts →`)));
  expect([...new Set(about.map((line) => line.split(':')[0]))]).toEqual(rule ? [rule] : []);
});
