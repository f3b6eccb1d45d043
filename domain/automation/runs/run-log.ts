import type { Logger } from 'pino';
import type { WorkMetrics } from '@/domain/kit/work-metrics';
import type { Failure, RunStatus } from '@/model/run';
import type { EndedRun } from './run-rows';

// A broken process can fail thousands of times a second, which must not fill the disk or slow the rest.
const FAILURES_LOGGED_PER_SECOND = 10;

/** Tells the operator of each run's end: in the metrics, and in the log if it failed. */
export class RunLog {
  private second = 0;
  private failures = 0;
  private leftOut = 0;

  constructor(
    private readonly metrics: WorkMetrics,
    private readonly log: Logger,
  ) {}

  /** Call it once the ending is committed. */
  ended(run: EndedRun, { status, error }: { status: RunStatus; error: Failure | null }): void {
    const now = Date.now();
    const durationMs = Math.max(now - run.createdAt.getTime(), 0);
    this.metrics.runEnded(run.mode, status, durationMs / 1000);
    const isDebugging = this.log.isLevelEnabled('debug');
    if (!isDebugging && (status !== 'failed' || !this.hasRoom(now))) return;

    const { id: runId, organizationId, processId, mode } = run;
    const facts = { runId, organizationId, processId, mode, status, durationMs };
    if (status !== 'failed') return void this.log.debug(facts, 'A run has ended.');
    // Not the error's message, which may quote a tenant's data.
    const cause = { node: error?.node, code: error?.code, leftOut: this.leftOut || undefined };
    this.log.info({ ...facts, ...cause }, 'A run has failed.');
    this.leftOut = 0;
  }

  private hasRoom(now: number): boolean {
    const second = Math.floor(now / 1000);
    this.failures = second === this.second ? this.failures + 1 : 1;
    this.second = second;
    if (this.failures > FAILURES_LOGGED_PER_SECOND) this.leftOut += 1;
    return this.failures <= FAILURES_LOGGED_PER_SECOND;
  }
}
