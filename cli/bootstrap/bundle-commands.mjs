// A program of its own, so that the bundler's memory is not kept by the process that goes on to run Millrace.
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { COMMANDS_ENTRY, manifestIn, ROOT } from '../../runtime/machine/paths.mjs';
import { buildSandbox } from './build-sandbox.mjs';

// V8 keeps the text of all that it has loaded. So the packages that every server loads are bundled, without their
// comments and unused parts. The rest load on first use, and many need files of their own.
const BUNDLED = [
  '@apollo/server',
  '@noble/hashes',
  '@pothos/core',
  'ajv',
  'ajv-formats',
  'commander',
  'croner',
  'dataloader',
  'drizzle-orm',
  'graphql',
  'graphql-sse',
  'ipaddr.js',
  'jose',
  'jsonata',
  'lru-cache',
  'luxon',
  'postgres',
  'prom-client',
  're2js',
  'undici',
  'uuid',
  'zod',
];

// Installed as a package, Millrace lies beside its dependencies.
const OF_ANOTHER_PACKAGE = /^(node_modules|\.\.)\//;

const GIVE_REQUIRE =
  "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);";

const { metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: {
    main: 'cli/main.ts',
    'heavy-steps': 'runtime/heavy-steps/main.ts',
    preflight: 'runtime/preflight/main.ts',
  },
  // Older chunks are left in place, as a Millrace that is still running may yet load them.
  outdir: dirname(COMMANDS_ENTRY),
  tsconfig: 'tsconfig.json',
  // Below node_modules, the `paths` of tsconfig.json are ignored.
  alias: { '@': ROOT },
  bundle: true,
  splitting: true,
  external: Object.keys(manifestIn(ROOT).dependencies).filter((name) => !BUNDLED.includes(name)),
  banner: { js: GIVE_REQUIRE },
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: 'external',
  metafile: true,
  format: 'esm',
  platform: 'node',
  target: 'node24',
  // It has printed its errors by then.
}).catch(() => process.exit(1));

// Such an import gives only `default` once it is bundled, which no test that runs from source would notice.
for (const [file, { imports }] of Object.entries(metafile.inputs)) {
  if (OF_ANOTHER_PACKAGE.test(file)) continue;
  for (const { kind, path, original } of imports) {
    if (kind === 'dynamic-import' && metafile.inputs[path]?.format === 'cjs')
      throw new Error(`${file} must import ${original} at its top, as that is a bundled CommonJS package.`);
  }
}

await buildSandbox(join(dirname(COMMANDS_ENTRY), 'sandbox'));
