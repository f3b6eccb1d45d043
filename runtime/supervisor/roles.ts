import { setTimeout } from 'node:timers/promises';
import { addressOf, type Listening } from '@/lib/address';
import { COMMANDS_ENTRY } from '../machine/paths.mjs';
import { say, showProgress } from '../machine/progress.mjs';
import { type Environment, isDeveloping } from '../settings/settings';
import type { PartPlan } from './part';
import { probe } from './probe';
import type { Supervisor } from './supervisor';

const TIMEOUT_MS = 120_000;

// Left to itself, glibc keeps a pool for each thread, and learns to put ever larger blocks in them, where freed
// ones stay with the process.
const ALLOCATOR_SETTINGS = { MALLOC_ARENA_MAX: '2', MALLOC_MMAP_THRESHOLD_: '131072' };

const NODE_FLAGS = [
  // V8 has four helper threads whatever the machine, which on two cores only wait for each other. This fits them to it.
  '--v8-pool-size=0',
  // Under load V8 would keep 128 MB for young objects, and stop for 20 ms at a time to move those of a long run.
  '--max-semi-space-size=16',
];

function showTrouble(role: string, line: string): void {
  if (!/^\{"level":"(warn|error|fatal)"/.test(line)) return;
  const { msg, err } = JSON.parse(line);
  say(`${role}: ${msg}${err?.message ? ` (${err.message})` : ''}`);
}

function role(name: string, args: string[], env: Environment): Omit<PartPlan, 'isReady'> {
  return {
    id: args[0] ?? name,
    name,
    drains: true,
    prepare: () => ({
      argv: [process.execPath, ...NODE_FLAGS, COMMANDS_ENTRY, ...args],
      env: {
        ...ALLOCATOR_SETTINGS,
        ...env,
        NODE_ENV: isDeveloping(env) ? 'development' : 'production',
        NEXT_TELEMETRY_DISABLED: '1',
      },
    }),
    onLine: (line) => showTrouble(name, line),
  };
}

/** What stands in the way at that address, or undefined for a 200. */
async function unavailableReasonAt(url: string): Promise<string | undefined> {
  const answer = await probe(url);
  if (answer?.isOk) return undefined;
  return answer?.body.startsWith('{')
    ? String(JSON.parse(answer.body).detail)
    : 'The web server is not answering.';
}

/** Starts the worker, the bridge and the web server, and says why durable runs will queue if they will. */
export async function startRoles(
  supervisor: Supervisor,
  listening: Listening,
  settings: Environment,
): Promise<string | undefined> {
  const address = addressOf(listening);
  const webArgs = ['web', '--host', listening.host, '--port', String(listening.port)];
  // The web server passes on the others' metrics, so that one address gives them all.
  const metricsPorts = [await supervisor.ports.free(), await supervisor.ports.free()];
  const env = {
    ...settings,
    MILLRACE_RESERVED_PORTS: [settings.MILLRACE_RESERVED_PORTS, ...metricsPorts].join(),
  };
  const [workerEnv = env, bridgeEnv = env] = metricsPorts.map((port) => ({
    ...env,
    MILLRACE_METRICS_LISTEN: `127.0.0.1:${port}`,
  }));
  const webEnv = { ...env, MILLRACE_READY_NEEDS_BRIDGE: 'true', MILLRACE_METRICS_PEERS: metricsPorts.join() };

  return showProgress('Starting the web server, the worker and the bridge', async () => {
    // The bridge stops last of the three, as the others' calls in flight may be commands to its devices.
    await supervisor.start({ ...role('The bridge', ['bridge'], bridgeEnv), isReady: async () => true });
    await supervisor.start({ ...role('The worker', ['worker'], workerEnv), isReady: async () => true });
    await supervisor.start({
      ...role('The web server', webArgs, webEnv),
      isReady: async () => !(await unavailableReasonAt(`${address}/healthz`)),
    });
    // The worker and the bridge are worth waiting for. If Temporal is away, it may be so for long.
    const giveUpAt = Date.now() + TIMEOUT_MS;
    for (;;) {
      const unavailableReason = await unavailableReasonAt(`${address}/readyz`);
      if (!unavailableReason || unavailableReason.includes('Temporal') || Date.now() > giveUpAt)
        return unavailableReason;
      await setTimeout(100, undefined, { signal: supervisor.stopRequest });
    }
  });
}
