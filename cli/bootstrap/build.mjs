import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { prepareOnce } from './lock.mjs';
import { BUILD_FOLDER, COMMANDS_ENTRY, packageFolder, ROOT, WORKFLOW_BUNDLE } from './paths.mjs';
import { runQuietly, showProgress } from './progress.mjs';

const SHARED_SOURCES = ['package.json', 'model', 'expression', 'engine', 'nodes'];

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
 * @returns {Promise<void>}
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

/** @returns {Promise<void>} */
export function buildCommands() {
  const sources = [
    ...SHARED_SOURCES,
    'db',
    'domain',
    'workflows',
    'worker',
    'device-bridge',
    'graphql',
    'web',
    'cli',
    'examples',
  ];
  return buildIfStale({ name: 'commands', sources, output: COMMANDS_ENTRY }, async () => {
    const esbuild = await import('esbuild');
    // Older chunks are left in place, as a Millrace that is still running may yet load them.
    await esbuild.build({
      absWorkingDir: ROOT,
      entryPoints: { main: 'cli/main.ts', 'heavy-steps': 'cli/heavy-steps/main.ts' },
      outdir: dirname(COMMANDS_ENTRY),
      tsconfig: 'tsconfig.json',
      // Below node_modules, the `paths` of tsconfig.json are ignored.
      alias: { '@': ROOT },
      bundle: true,
      splitting: true,
      packages: 'external',
      format: 'esm',
      platform: 'node',
      target: 'node24',
    });
    const { buildSandbox } = await import('./build-sandbox.mjs');
    await buildSandbox(join(dirname(COMMANDS_ENTRY), 'sandbox'));
    await esbuild.stop();
  });
}

/** @returns {Promise<void>} */
export function buildWorkflows() {
  const target = {
    name: 'workflows',
    sources: ['package.json', 'model', 'engine/flow', 'workflows'],
    output: WORKFLOW_BUNDLE,
  };
  const args = [join(ROOT, 'cli/bootstrap/bundle-workflows.mjs')];
  return buildIfStale(target, () =>
    showProgress('Building the workflow', () =>
      runQuietly(process.execPath, args, 'The workflow could not be built; see above.'),
    ),
  );
}

/** @returns {Promise<void>} */
export function buildPages() {
  const target = {
    name: 'pages',
    sources: [...SHARED_SOURCES, 'app', 'next.config.mjs', 'instrumentation-client.ts'],
    output: join(ROOT, '.next/BUILD_ID'),
  };
  const args = [join(packageFolder('next') ?? ROOT, 'dist/bin/next'), 'build'];
  return buildIfStale(target, () =>
    showProgress('Building the pages', () =>
      runQuietly(process.execPath, args, 'The pages could not be built; see above.'),
    ),
  );
}
