import type { Gauge } from 'prom-client';
import type { WorkflowContext } from '@/domain/automation/runs/workflows';
import type { TransportContext } from '@/domain/floor/transport/context';
import { unlessAborted } from '@/lib/abort';
import { gauge, gaugeBy } from '@/lib/gauges';
import { type InstallationState, readState } from './state';

// Half of Prometheus's default timeout, so that a part that hangs is reported as down, and not the whole scrape.
const TIMEOUT_MS = 5_000;

function gaugesOf(state: InstallationState): Gauge[] {
  return [
    gauge('millrace_workers', 'Workers that take work from Temporal.', state.workers),
    gauge('millrace_bridges', 'Bridges that run beside the platform.', state.bridges),
    gaugeBy('status', 'millrace_unfinished_runs', 'Runs that have not ended.', state.runs),
    gauge('millrace_longest_queued_seconds', 'The age of the oldest queued run.', state.longestQueuedSeconds),
    gaugeBy('state', 'millrace_devices', 'Devices of all organizations.', state.devices),
    gauge('millrace_database_bytes', 'The size of the database.', state.databaseBytes),
    gauge(
      'millrace_last_backup_timestamp_seconds',
      'When the last whole backup was begun, or 0.',
      (state.lastBackup?.getTime() ?? 0) / 1000,
    ),
  ];
}

/** The same from every web server. */
export async function installationMetrics(
  context: WorkflowContext & Pick<TransportContext, 'broker'>,
): Promise<Gauge[]> {
  const { workflows, broker } = context;
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const [state, temporal, line] = await Promise.allSettled([
    unlessAborted(readState(context), signal),
    workflows.unavailableReason(),
    'client' in broker ? broker.client.line(signal) : undefined,
  ]);
  const parts = {
    postgres: state.status === 'fulfilled',
    temporal: temporal.status === 'fulfilled' && temporal.value === undefined,
    ...('client' in broker && { broker: line.status === 'fulfilled' }),
  };
  return [
    gaugeBy('part', 'millrace_part_up', 'Whether a part answers this web server.', parts),
    ...(state.status === 'fulfilled' ? gaugesOf(state.value) : []),
  ];
}
