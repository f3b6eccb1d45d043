import { performance } from 'node:perf_hooks';
import { AggregatorRegistry, Counter, type Metric, Registry } from 'prom-client';
import { gauge, gaugeBy } from '@/lib/gauges';
import type { MetricsSource } from '@/server/kit/metrics';
import { manifestIn, ROOT } from '../machine/paths.mjs';
import type { MetricsSettings } from '../settings/metrics';

type ReadMetrics = () => Metric[] | Promise<Metric[]>;

const PEER_TIMEOUT_MS = 5_000;

function total(name: string, help: string, value: number): Counter {
  const metric = new Counter({ name, help, registers: [] });
  metric.inc(value);
  return metric;
}

/** Read when asked for. The library's default metrics would sample an idle process a hundred times a second. */
function processMetrics(): Metric[] {
  const { user, system } = process.cpuUsage();
  const { rss, heapUsed } = process.memoryUsage();
  return [
    gauge('process_start_time_seconds', 'When the process began.', performance.timeOrigin / 1000),
    total('process_cpu_seconds_total', 'Processor time used.', (user + system) / 1e6),
    gauge('process_resident_memory_bytes', 'Resident memory.', rss),
    gauge('nodejs_heap_size_used_bytes', 'Memory that JavaScript objects take.', heapUsed),
    total(
      'nodejs_eventloop_active_seconds_total',
      'Time in which the event loop was busy. A rate near 1 means that the process is full.',
      performance.eventLoopUtilization().active / 1000,
    ),
  ];
}

/** A role that is restarting is left out, which its missing `millrace_build_info` shows. */
async function readPeer(port: string, token: string | undefined): Promise<object[]> {
  try {
    const response = await fetch(`http://127.0.0.1:${port}/metrics`, {
      headers: { authorization: `Bearer ${token}`, accept: 'application/json' },
      signal: AbortSignal.timeout(PEER_TIMEOUT_MS),
    });
    return response.ok ? await response.json() : [];
  } catch {
    return [];
  }
}

export class RoleMetrics implements MetricsSource {
  readonly token: string | undefined;
  private readonly version: string = manifestIn(ROOT).version;
  private readonly readers: ReadMetrics[] = [processMetrics];

  constructor(
    private readonly role: string,
    private readonly settings: MetricsSettings,
  ) {
    this.token = settings.token;
  }

  add(read: ReadMetrics): void {
    this.readers.push(read);
  }

  async read(): Promise<Registry> {
    const { role, version, token } = this;
    const [own, others] = await Promise.all([
      Promise.all(this.readers.map((read) => read())),
      Promise.all(this.settings.peerPorts.map((port) => readPeer(port, token))),
    ]);
    const build = gaugeBy('version', 'millrace_build_info', 'Which release runs.', { [version]: 1 });
    const registry = new Registry();
    registry.setDefaultLabels({ role });
    for (const metric of [build, ...own.flat()]) registry.registerMetric(metric);
    // It adds up samples with the same labels, which those of different roles never have.
    return AggregatorRegistry.aggregate([await registry.getMetricsAsJSON(), ...others]);
  }
}
