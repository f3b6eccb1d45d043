import { join } from 'node:path';
import { showProgress } from '../machine/progress.mjs';
import type { Environment } from '../settings/settings';
import type { DataFolder } from './data-folder';
import { probe } from './probe';
import type { Supervisor } from './supervisor';
import { findTemporal } from './temporal-binary';
import { prepareTemporalFile } from './temporal-file';

// A power cut may lose the last writes, which recovery from PostgreSQL makes good.
const PRAGMAS = ['journal_mode=WAL', 'synchronous=NORMAL', 'wal_autocheckpoint=4000'];

const TUNING = [
  // The defaults pace the queues for a large cluster, and add 100 ms to an activity and a second to a timer.
  'history.transferProcessorMaxPollRPS=1000',
  'history.timerProcessorMaxTimeShift="20ms"',
  'history.timerProcessorMaxPollRPS=200',
  // Fairness between organizations holds only within one partition.
  'matching.enableFairness=true',
  'matching.numTaskqueueReadPartitions=1',
  'matching.numTaskqueueWritePartitions=1',
  // The defaults keep 128,000 workflows in memory, and have 512 workers for each queue, though SQLite writes for one.
  'history.hostLevelCacheMaxSize=1000',
  ...['timer', 'transfer', 'visibility'].map((queue) => `history.${queue}ProcessorSchedulerWorkerCount=32`),
  // These workers serve Temporal's own schedules, batches and child workflows, or tidy a large cluster.
  'worker.perNamespaceWorkerCount=0',
  'worker.taskQueueScannerEnabled=false',
  'worker.historyScannerEnabled=false',
  'system.enableParentClosePolicyWorker=false',
];

// SQLite's own check does not look inside values, so Temporal can be the first to meet damage there.
const SIGNS_OF_DAMAGE =
  /disk image is malformed|file is not a database|no such table|deserializ|data.?loss|corrupt/i;

// The least that Temporal allows. Millrace never reads the history of a workflow that has ended, which takes 5 kB.
const RETENTION = { config: { workflowExecutionRetentionTtl: '3600s' } };

/** Tells whether Temporal is up. Its command line has no option for the retention. */
async function setRetention(httpPort: number): Promise<boolean> {
  const namespace = `http://127.0.0.1:${httpPort}/api/v1/namespaces/default`;
  return (await probe(`${namespace}/update`, JSON.stringify(RETENTION)))?.isOk ?? false;
}

/** Gives the settings that lead the roles to it, or tell them why there is none. */
export async function startTemporal(
  supervisor: Supervisor,
  folder: DataFolder,
): Promise<{ env: Environment; ports: number[] }> {
  const binary = await findTemporal(folder.path);
  if ('unavailableReason' in binary)
    return { env: { MILLRACE_TEMPORAL_UNAVAILABLE: binary.unavailableReason }, ports: [] };

  const file = join(folder.path, 'temporal', 'temporal.db');
  const [port, httpPort, metricsPort] = [
    await supervisor.ports.free(),
    await supervisor.ports.free(),
    await supervisor.ports.free(),
  ];
  const argv = [
    ...[binary.path, 'server', 'start-dev', '--headless', '--ip', '127.0.0.1', '--db-filename', file],
    ...['--port', `${port}`, '--http-port', `${httpPort}`, '--metrics-port', `${metricsPort}`],
    ...PRAGMAS.flatMap((pragma) => ['--sqlite-pragma', pragma]),
    ...TUNING.flatMap((setting) => ['--dynamic-config-value', setting]),
  ];
  let isSuspect = false;

  await showProgress('Starting Temporal', () =>
    supervisor.start({
      id: 'temporal',
      name: 'Temporal',
      launches: 2,
      prepare() {
        prepareTemporalFile(file, binary.version, isSuspect);
        // A launch that never gets ready counts against the file.
        isSuspect = true;
        return {
          argv,
          env: { PATH: process.env.PATH, HOME: folder.path, TEMPORAL_VERSION_CHECK_DISABLED: '1' },
        };
      },
      async isReady() {
        const isReady = await setRetention(httpPort);
        isSuspect &&= !isReady;
        return isReady;
      },
      onLine(line, restart) {
        if (!line.includes('level=ERROR') || !SIGNS_OF_DAMAGE.test(line.replaceAll(folder.path, ''))) return;
        isSuspect = true;
        restart();
      },
    }),
  );
  return { env: { TEMPORAL_ADDRESS: `127.0.0.1:${port}` }, ports: [port, httpPort, metricsPort] };
}
