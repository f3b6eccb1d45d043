import { setFlagsFromString } from 'node:v8';
import type { Logger } from 'pino';
import { untilAborted } from '@/model/abort';
import { codeOf, Refusal } from '@/model/errors';
import { serveMetrics } from '@/web/metrics-server';
import { createLog } from './log';
import { readMetricsSettings } from './metrics-settings';
import { RoleMetrics } from './role-metrics';
import { stopSignal } from './stop-signal';
import { DRAIN_TIMEOUT_MS } from './stop-timeouts';

// A client of a server that is away may never close.
const EXIT_TIMEOUT_MS = 2_000;

// Under a steady load V8 would let the heap grow to four times what is in use. This makes it twice.
const HEAP_GROWTH = '--heap-growing-percent=100';

export interface Role {
  /** Aborts when the role should take no more work, and finish what it has. */
  stop: AbortSignal;
  log: Logger;
  metrics: RoleMetrics;
}

async function limitDraining({ stop, log }: Role): Promise<void> {
  await untilAborted(stop);
  log.info('Stopping, once the work under way is done.');
  setTimeout(() => {
    log.warn(`Some work was not done within ${DRAIN_TIMEOUT_MS / 1000} s, and is left to recovery.`);
    process.exit(0);
  }, DRAIN_TIMEOUT_MS).unref();
}

/** What all long-lived roles share: a log, metrics, and a bounded time in which to stop. */
export async function runRole(name: string, work: (role: Role) => Promise<void>): Promise<void> {
  setFlagsFromString(HEAP_GROWTH);
  const { env } = process;
  const settings = readMetricsSettings(env);
  const log = createLog(env.MILLRACE_LOG_LEVEL, name);
  const role = { stop: stopSignal(), log, metrics: new RoleMetrics(name, settings) };
  void limitDraining(role);
  using _listener =
    settings.listening &&
    (await serveMetrics(settings.listening, role.metrics).catch((error: unknown) => {
      throw new Refusal(
        'CONFLICT',
        `Metrics cannot be served at ${env.MILLRACE_METRICS_LISTEN} (${codeOf(error)}); correct MILLRACE_METRICS_LISTEN.`,
      );
    }));
  await work(role);
  log.info('Stopped.');
  setTimeout(() => process.exit(), EXIT_TIMEOUT_MS).unref();
}
