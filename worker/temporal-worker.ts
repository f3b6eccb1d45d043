import { setTimeout } from 'node:timers/promises';
import {
  IllegalStateError,
  NativeConnection,
  Runtime,
  type Logger as TemporalLogger,
  Worker,
} from '@temporalio/worker';
import type { Logger } from 'pino';
import { HEARTBEAT_MS, recordHeartbeat, removeHeartbeat } from '@/domain/access/installation/heartbeats';
import { abandonStaleWorkflows } from '@/domain/automation/workers/restored';
import type { Platform } from '@/domain/platform';
import { runIdOf, type TemporalSettings } from '@/workflows/client';
import { EFFECT_HEARTBEAT_MS } from '@/workflows/contract';
import { createActivities } from './activities';
import type { Effects } from './effects';
import { repeat } from './periodic-job';

export interface WorkerSettings extends TemporalSettings {
  workflowBundlePath: string;
}

// For the effects that only pass through, as they are put off.
const SPARE_ACTIVITY_SLOTS = 100;

// Once the effects have ended, all that is left is stored or safe to repeat, and Temporal may be away.
const SHUTDOWN_TIMEOUT_MS = 15_000;

function installRuntime(log: Logger): void {
  const at =
    (level: 'debug' | 'info' | 'error'): TemporalLogger['info'] =>
    (message, meta) =>
      log[level]({ err: meta?.error, runId: runIdOf(meta?.workflowId) }, message);
  // Temporal warns of every retry. They mend themselves, and a lasting fault is reported where it is met.
  const logger: TemporalLogger = {
    trace: () => {},
    debug: () => {},
    info: at('debug'),
    warn: at('info'),
    error: at('error'),
    log: (level, message, meta) => logger[level.toLowerCase() as Lowercase<typeof level>](message, meta),
  };
  try {
    Runtime.install({
      logger,
      shutdownSignals: [],
      telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' }, forward: {} } },
    });
  } catch (error) {
    // A process has one, which an earlier worker has installed.
    if (!(error instanceof IllegalStateError)) throw error;
  }
}

function createWorker(
  platform: Platform,
  effects: Effects,
  connection: NativeConnection,
  settings: WorkerSettings,
): Promise<Worker> {
  const { running, queued } = effects.limits;
  return Worker.create({
    connection,
    namespace: settings.namespace,
    taskQueue: settings.taskQueue,
    workflowBundle: { codePath: settings.workflowBundlePath },
    activities: createActivities(platform, effects),
    // A waiting run that falls out of the cache costs nothing until it wakes.
    maxCachedWorkflows: 300,
    maxConcurrentWorkflowTaskExecutions: 40,
    // More than can be running and queued, so a queued effect never keeps Temporal from handing over another.
    maxConcurrentActivityTaskExecutions:
      running.shared + running.reserved + queued.all + SPARE_ACTIVITY_SLOTS,
    maxHeartbeatThrottleInterval: EFFECT_HEARTBEAT_MS,
    // How long a dead worker's runs wait before another worker gets them.
    stickyQueueScheduleToStartTimeout: '3s',
    // A history that this build cannot replay fails its workflow, and recovery starts that afresh.
    workflowFailureErrorTypes: { '*': ['NondeterminismError'] },
  });
}

/** Takes work from Temporal until `signal` aborts, and shows that it does by a heartbeat in the database. */
export async function workForTemporal(
  platform: Platform,
  effects: Effects,
  settings: WorkerSettings,
  signal: AbortSignal,
): Promise<void> {
  const reason = await platform.workflows.unavailableReason();
  if (reason) throw new Error(reason);
  await abandonStaleWorkflows(platform);
  await effects.listenForInterruptions();
  installRuntime(platform.log);
  const connection = await NativeConnection.connect(settings.server);
  const id = crypto.randomUUID();
  const ended = new AbortController();
  try {
    const worker = await createWorker(platform, effects, connection, settings);
    const heartbeat = {
      name: 'record a heartbeat',
      pauseMs: HEARTBEAT_MS,
      run: () => recordHeartbeat(platform, id),
    };
    await Promise.race([
      worker.runUntil(() => repeat(heartbeat, platform.log, AbortSignal.any([signal, ended.signal]))),
      effects.drained.then(() => setTimeout(SHUTDOWN_TIMEOUT_MS, undefined, { ref: false })),
    ]);
  } finally {
    ended.abort();
    await Promise.allSettled([removeHeartbeat(platform, id), connection.close()]);
  }
}
