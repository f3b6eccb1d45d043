import { Counter, Histogram, type Metric } from 'prom-client';

const BUCKETS_SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60, 600, 3_600, 86_400];

function counter(name: string, help: string, ...labelNames: string[]): Counter {
  return new Counter({ name, help, labelNames, registers: [] });
}

function histogram(name: string, help: string, ...labelNames: string[]): Histogram {
  return new Histogram({ name, help, labelNames, buckets: BUCKETS_SECONDS, registers: [] });
}

/** What one process has done since it began. No label names anything of a tenant's, so their number is fixed. */
export class WorkMetrics {
  private readonly metrics = {
    runs: counter(
      'millrace_runs_ended_total',
      'Runs that this process has brought to their end.',
      'mode',
      'status',
    ),
    runSeconds: histogram(
      'millrace_run_duration_seconds',
      'From acceptance to the end, with any waits.',
      'mode',
    ),
    requests: counter(
      'millrace_http_requests_total',
      'Requests, by the status of their answer. 499 means that the caller left first.',
      'route',
      'status',
    ),
    requestSeconds: histogram(
      'millrace_http_request_duration_seconds',
      'From the headers to the end of the answer.',
      'route',
    ),
    deviceEvents: counter('millrace_device_events_total', 'Events of devices taken in.'),
    deadLetters: counter(
      'millrace_device_dead_letters_total',
      'Events that did not fit their device, or could not start a process.',
    ),
  };

  constructor() {
    // `rate()` misses the first event of a series that it has never seen at zero.
    for (const mode of ['express', 'durable']) {
      this.metrics.runSeconds.zero({ mode });
      for (const status of ['succeeded', 'failed', 'cancelled']) this.metrics.runs.inc({ mode, status }, 0);
    }
  }

  runEnded(mode: string, status: string, seconds: number): void {
    this.metrics.runs.inc({ mode, status });
    this.metrics.runSeconds.observe({ mode }, seconds);
  }

  /** `route` is a name from the code, never the path that was asked for. */
  requestEnded(route: string, status: number, seconds: number): void {
    this.metrics.requests.inc({ route, status });
    this.metrics.requestSeconds.observe({ route }, seconds);
  }

  deviceEventsReceived(events: number, deadLetters: number): void {
    this.metrics.deviceEvents.inc(events);
    this.metrics.deadLetters.inc(deadLetters);
  }

  read(): Metric[] {
    return Object.values(this.metrics);
  }
}
