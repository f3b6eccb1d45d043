import { performance } from 'node:perf_hooks';
import { counter, type Family, gauge } from './instruments';

/** All are read when asked for, so nothing samples an idle process. */
export function processMetrics(): Family[] {
  const { user, system } = process.cpuUsage();
  const { rss, heapUsed } = process.memoryUsage();
  return [
    gauge('process_start_time_seconds', 'When the process began.', performance.timeOrigin / 1000),
    counter('process_cpu_seconds_total', 'Processor time used.', (user + system) / 1e6),
    gauge('process_resident_memory_bytes', 'Resident memory.', rss),
    gauge('nodejs_heap_size_used_bytes', 'Memory that JavaScript objects take.', heapUsed),
    counter(
      'nodejs_eventloop_active_seconds_total',
      'Time in which the event loop was busy. A rate near 1 means that the process is full.',
      performance.eventLoopUtilization().active / 1000,
    ),
  ];
}
