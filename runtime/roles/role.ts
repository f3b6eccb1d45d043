import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import type { Logger } from 'pino';
import { untilAborted } from '@/lib/abort';
import { codeOf, Refusal } from '@/model/errors';
import { serveMetrics } from '@/server/metrics-server';
import { createLog } from '../log';
import { readMetricsSettings } from '../settings/metrics';
import { stopSignal } from '../stop-signal';
import { CLOSE_TIMEOUT_MS, DRAIN_TIMEOUT_MS } from '../stop-timeouts';
import { RoleMetrics } from './role-metrics';

// A client of a server that is away may never close, and a role that has failed is restarted only once it has exited.
const EXIT_TIMEOUT_MS = 2_000;

// Under a steady load V8 would let the heap grow to four times what is in use. This makes it twice.
const HEAP_GROWTH = '--heap-growing-percent=100';

export interface Role {
  /** Aborts when the role should take no more work, and finish what it has. */
  stop: AbortSignal;
  /** Has `drain` called when the stop begins. It resolves once calls in flight have ended, and is given time for that. */
  onStop(drain: () => Promise<void>): void;
  log: Logger;
  metrics: RoleMetrics;
}

function after(delayMs: number): Promise<void> {
  return setTimeout(delayMs, undefined, { ref: false });
}

async function limitStopping({ stop, log }: Role, drains: Promise<void>[]): Promise<void> {
  await untilAborted(stop);
  log.info('Stopping, once the work under way is done.');
  await Promise.race([Promise.allSettled(drains), after(DRAIN_TIMEOUT_MS)]);
  await after(CLOSE_TIMEOUT_MS);
  log.warn('Some work was not done in time, and is left to recovery.');
  process.exit(0);
}

/** What all long-lived roles share: a log, metrics, and a bounded time in which to stop. */
export async function runRole(name: string, work: (role: Role) => Promise<void>): Promise<void> {
  setFlagsFromString(HEAP_GROWTH);
  const { env } = process;
  const settings = readMetricsSettings(env);
  const log = createLog(env.MILLRACE_LOG_LEVEL, name);
  const stop = stopSignal();
  const drains: Promise<void>[] = [];
  const role: Role = {
    stop,
    onStop: (drain) => void drains.push(untilAborted(stop).then(drain)),
    log,
    metrics: new RoleMetrics(name, settings),
  };
  void limitStopping(role, drains);
  using _listener =
    settings.listening &&
    (await serveMetrics(settings.listening, role.metrics).catch((error: unknown) => {
      throw new Refusal(
        'CONFLICT',
        `Metrics cannot be served at ${env.MILLRACE_METRICS_LISTEN} (${codeOf(error)}); correct MILLRACE_METRICS_LISTEN.`,
      );
    }));
  await work(role).finally(() => void after(EXIT_TIMEOUT_MS).then(() => process.exit()));
  log.info('Stopped.');
}
