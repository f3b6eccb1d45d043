import { counter, type Family, histogram, Tally } from './instruments';

const ENDINGS = ['succeeded', 'failed', 'cancelled'];

/** What one process has done since it began. No label names anything of a tenant's, so their number is fixed. */
export class WorkMetrics {
  readonly runs = {
    express: new Tally({ mode: 'express' }).expect(ENDINGS),
    durable: new Tally({ mode: 'durable' }).expect(ENDINGS),
  };
  readonly deviceEvents = { events: 0, deadLetters: 0 };
  private readonly routes = new Map<string, Tally>();

  /** `route` is a name from the code, never the path that was asked for. */
  requestsTo(route: string): Tally {
    const tally = this.routes.get(route) ?? new Tally({ route });
    this.routes.set(route, tally);
    return tally;
  }

  read(): Family[] {
    const runs = Object.values(this.runs);
    const routes = [...this.routes.values()];
    return [
      counter(
        'millrace_runs_ended_total',
        'Runs that this process has brought to their end.',
        runs.flatMap((tally) => tally.counts('status')),
      ),
      histogram('millrace_run_duration_seconds', 'From acceptance to the end, with any waits.', runs),
      counter(
        'millrace_http_requests_total',
        'Requests, by the status of their answer. 499 means that the caller left first.',
        routes.flatMap((tally) => tally.counts('status')),
      ),
      histogram(
        'millrace_http_request_duration_seconds',
        'From the headers to the end of the answer.',
        routes,
      ),
      counter('millrace_device_events_total', 'Events of devices taken in.', this.deviceEvents.events),
      counter(
        'millrace_device_dead_letters_total',
        'Events that did not fit their device, or could not start a process.',
        this.deviceEvents.deadLetters,
      ),
    ];
  }
}
