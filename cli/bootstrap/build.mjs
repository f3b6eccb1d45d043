import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { prepareOnce } from '../../runtime/machine/lock.mjs';
import {
  BUILD_FOLDER,
  COMMANDS_ENTRY,
  manifestIn,
  packageFolder,
  ROOT,
  WORKFLOW_BUNDLE,
} from '../../runtime/machine/paths.mjs';
import { runQuietly, showProgress } from '../../runtime/machine/progress.mjs';

const SERVER_ONLY = [
  'cli',
  'db',
  'domain',
  'examples',
  'graphql',
  'runtime',
  'server',
  'worker',
  'workflows',
];

/**
 * What the package ships is the one list of the product's sources. Each build names what it can do without.
 * @param {string[]} unused
 * @returns {string[]}
 */
function sourcesExcept(...unused) {
  const skipped = ['docs', 'CHANGELOG.md', ...unused];
  const { files } = manifestIn(ROOT);
  return ['package.json', ...files.filter((path) => !path.startsWith('!') && !skipped.includes(path))];
}

/**
 * @param {string[]} sources Files and folders.
 * @returns {string}
 */
function fingerprint(sources) {
  const hash = createHash('sha256');
  /** @type {(path: string) => void} */
  const add = (path) => {
    const file = join(ROOT, path);
    if (statSync(file).isDirectory()) for (const name of readdirSync(file).sort()) add(join(path, name));
    else if (!path.endsWith('.test.ts')) hash.update(path).update(readFileSync(file));
  };
  for (const source of sources) add(source);
  return hash.digest('hex');
}

/**
 * Builds unless `output` is there and was made from these same sources.
 * @param {{ name: string, sources: string[], output: string }} target
 * @param {() => Promise<void>} build
 * @returns {Promise<boolean>} Whether it was stale.
 */
function buildIfStale({ name, sources, output }, build) {
  const stamp = join(BUILD_FOLDER, `${name}.fingerprint`);
  const current = fingerprint(sources);
  return prepareOnce(
    () => !existsSync(output) || !existsSync(stamp) || readFileSync(stamp, 'utf8') !== current,
    async () => {
      rmSync(stamp, { force: true });
      await build();
      writeFileSync(stamp, current);
    },
  );
}

/** @returns {string[]} */
export function commandSources() {
  return sourcesExcept('app');
}

/** @returns {Promise<boolean>} */
export function buildCommands() {
  const sources = commandSources();
  return buildIfStale({ name: 'commands', sources, output: COMMANDS_ENTRY }, () =>
    runQuietly(
      process.execPath,
      [join(ROOT, 'cli/bootstrap/bundle-commands.mjs')],
      'The commands could not be built; see above.',
    ),
  );
}

/** @returns {Promise<boolean>} */
export function buildWorkflows() {
  const target = {
    name: 'workflows',
    sources: ['package.json', 'lib', 'model', 'engine/flow', 'workflows', 'cli/bootstrap'],
    output: WORKFLOW_BUNDLE,
  };
  const args = [join(ROOT, 'cli/bootstrap/bundle-workflows.mjs')];
  return buildIfStale(target, () =>
    showProgress('Building the workflow', () =>
      runQuietly(process.execPath, args, 'The workflow could not be built; see above.'),
    ),
  );
}

/** @returns {Promise<boolean>} */
export function buildPages() {
  const target = {
    name: 'pages',
    sources: sourcesExcept(...SERVER_ONLY),
    output: join(ROOT, '.next/BUILD_ID'),
  };
  const args = [join(packageFolder('next') ?? ROOT, 'dist/bin/next'), 'build'];
  return buildIfStale(target, () =>
    showProgress('Building the pages', () =>
      runQuietly(process.execPath, args, 'The pages could not be built; see above.'),
    ),
  );
}
