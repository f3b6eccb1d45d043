import { type InstallationState, readState } from '@/domain/insight/installation/state';
import type { Platform } from '@/domain/platform';
import { unlessAborted } from '@/lib/abort';
import { type Family, gauge, type Sample } from './instruments';

// Half of Prometheus's default timeout, so that a part that hangs is reported as down, and not the whole scrape.
const TIMEOUT_MS = 5_000;

function by(label: string, counts: Record<string, number | boolean>): Sample[] {
  return Object.entries(counts).map(([name, count]) => ({ labels: { [label]: name }, value: Number(count) }));
}

function familiesOf(state: InstallationState): Family[] {
  return [
    gauge('millrace_workers', 'Workers that take work from Temporal.', state.workers),
    gauge('millrace_bridges', 'Bridges that run beside the platform.', state.bridges),
    gauge('millrace_unfinished_runs', 'Runs that have not ended.', by('status', state.runs)),
    gauge('millrace_longest_queued_seconds', 'The age of the oldest queued run.', state.longestQueuedSeconds),
    gauge('millrace_devices', 'Devices of all organizations.', by('state', state.devices)),
    gauge('millrace_database_bytes', 'The size of the database.', state.databaseBytes),
    gauge(
      'millrace_last_backup_timestamp_seconds',
      'When the last whole backup was begun, or 0.',
      (state.lastBackup?.getTime() ?? 0) / 1000,
    ),
  ];
}

/** The same from every web server. */
export async function installationMetrics(platform: Platform): Promise<Family[]> {
  const { workflows, broker } = platform;
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const [state, temporal, line] = await Promise.allSettled([
    unlessAborted(readState(platform), signal),
    workflows.unavailableReason(),
    'client' in broker ? broker.client.line(signal) : undefined,
  ]);
  const parts = {
    postgres: state.status === 'fulfilled',
    temporal: temporal.status === 'fulfilled' && temporal.value === undefined,
    ...('client' in broker && { broker: line.status === 'fulfilled' }),
  };
  return [
    gauge('millrace_part_up', 'Whether a part answers this web server.', by('part', parts)),
    ...(state.status === 'fulfilled' ? familiesOf(state.value) : []),
  ];
}
