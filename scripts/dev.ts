// `npm run dev`: `millrace start` with pages that reload, and roles that restart when their code changes.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildCommands, buildWorkflows, commandSources } from '@/cli/bootstrap/build.mjs';
import { messageOf } from '@/model/errors';
import { COMMANDS_ENTRY, ROOT } from '@/runtime/machine/paths.mjs';
import { say } from '@/runtime/machine/progress.mjs';
import { stopSignal } from '@/runtime/stop-signal';
import { runningIn } from '@/runtime/supervisor/data-folder';

// An editor or git writes several files at once.
const DEBOUNCE_MS = 150;

const { data, port } = parseArgs({
  options: { data: { type: 'string', default: '.millrace-dev' }, port: { type: 'string', default: '3000' } },
}).values;

/** Says whether anything had changed. */
async function build(): Promise<boolean> {
  return [await buildCommands(), await buildWorkflows()].includes(true);
}

/** The supervisor starts them again. They are killed, since a clean stop would wait for every call in flight. */
function restartRoles(): void {
  const parts = runningIn(resolve(data))?.parts ?? {};
  for (const { pid } of ['web', 'worker', 'bridge'].flatMap((role) => parts[role] ?? [])) {
    try {
      process.kill(-pid, 'SIGKILL');
    } catch {
      // The last change has broken it, and it is between two launches.
    }
  }
}

async function reload(): Promise<void> {
  try {
    if (await build()) restartRoles();
  } catch (error) {
    say(`${messageOf(error)} The code from before keeps running.`);
  }
}

await build();
const stop = stopSignal();
const supervisor = fork(COMMANDS_ENTRY, ['start', '--data', data, '--port', port], {
  // Next.js has no switch for its look at npm's newest version, but gives up on a registry that is no address.
  env: { ...process.env, MILLRACE_DEV: 'true', npm_config_registry: 'http-none:' },
});
stop.addEventListener('abort', () => supervisor.kill('SIGINT'));

let reloading = Promise.resolve();
const debounce = setTimeout(() => {
  reloading = reloading.then(reload);
}, DEBOUNCE_MS).unref();
for (const source of commandSources())
  watch(join(ROOT, source), { recursive: true, persistent: false }, () => debounce.refresh());

const [code] = await once(supervisor, 'exit');
process.exit(code ?? 1);
