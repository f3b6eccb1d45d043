import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { devNull } from 'node:os';
import { dirname, extname, join } from 'node:path';
import { MEMORY_BYTES, WASM_PAGE_BYTES } from './sandbox/protocol';

function resolve(specifier: string): string {
  return createRequire(import.meta.url).resolve(specifier);
}

export function packageFolder(name: string): string {
  return dirname(resolve(`${name}/package.json`));
}

export function quickJsBinary(): string {
  return createRequire(resolve('quickjs-emscripten')).resolve('@jitl/quickjs-wasmfile-release-sync/wasm');
}

/** Beside this file as TypeScript, and beside a bundle of this file as JavaScript. */
export function sandboxFolder(): string {
  return join(import.meta.dirname, 'sandbox');
}

/** Deno with no permission but to read these paths, and with nothing of this process's environment. */
export function spawnDeno(
  script: 'main' | 'make-snapshot',
  args: string[],
  readable: string[],
): ChildProcessWithoutNullStreams {
  const folder = sandboxFolder();
  const flags = [
    ...[
      '--no-prompt',
      '--no-config',
      '--no-lock',
      '--no-remote',
      '--no-code-cache',
      '--node-modules-dir=manual',
    ],
    ...[folder, ...readable].map((path) => `--allow-read=${path.replaceAll(',', ',,')}`),
    `--v8-flags=--wasm-max-mem-pages=${MEMORY_BYTES / WASM_PAGE_BYTES},--disallow-code-generation-from-strings`,
  ];
  const file = join(folder, script + extname(import.meta.filename));
  return spawn(join(packageFolder('deno'), 'deno'), ['run', ...flags, file, ...args], {
    cwd: folder,
    // A cache folder that cannot be made keeps Deno from writing anywhere.
    env: {
      DENO_NO_UPDATE_CHECK: '1',
      DENO_DIR: devNull,
      NO_COLOR: '1',
      TZ: 'UTC',
    } as unknown as NodeJS.ProcessEnv,
    // Ctrl-C must not fail a step that the server is about to finish. The process ends when its input closes.
    detached: true,
  });
}
