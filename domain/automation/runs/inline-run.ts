import { throughOutage } from '@/domain/kit/outage';
import { InlineHost, type InlineLimits } from '@/engine/inline-host';
import { localHost } from '@/engine/local-host';
import { type RunResult, readRunResult } from '@/engine/steps/results';
import type { RunContext } from '@/engine/steps/run-context';
import type { Answer } from '@/model/run';
import type { StepRecord } from '@/model/step';
import { NODE_RUNNERS } from '@/nodes/runners';
import type { Pacing } from '../limits/long-runs';
import type { Version } from '../processes/version-cache';
import type { AutomationContext } from './context';
import { startWhenDue } from './durable';
import { afterRunEnded } from './endings';
import { InlineJournal, type JournalListener } from './inline-journal';
import type { Advanced, Progress, RunChanges } from './progress';
import { answerColumns, factsOf, finishedWith, leaseEnd, NEWS_MAX_AGE_MS, type RunRow } from './run-rows';
import { startSoon } from './wake';

/** As much of a run as a caller who waits for its answer is told. */
export type Reply = Pick<RunRow, 'status' | 'error'> & { answer: Answer | null };

// Also how long a call in flight goes on after a cancellation.
const RENEWAL_MS = NEWS_MAX_AGE_MS / 2;
// A result mostly goes with the commit of the next effect or of the end. This is how long it waits for one.
const RESULT_DELAY_MS = 5;
const MAX_DURABLE_BYTES = 32 * 1024 * 1024;

/** The run is a repeat of another, or has passed to another carrier, or is gone. */
class NotCarried extends Error {}

/**
 * A run in the process that accepted it. A durable one commits before each effect, an express one only at its start and
 * its end, and one with no effects only at its end. The first commit accepts the run. Each later one holds only while
 * the run's row still names this carrier.
 */
export class InlineRun implements JournalListener {
  /** The run's id once it is committed, or that of an earlier run with the same de-duplication key. */
  readonly accepted = Promise.withResolvers<string>();
  /** Undefined if the reply will come from another host. */
  readonly reply = Promise.withResolvers<Reply | undefined>();

  private readonly journal: InlineJournal;
  private readonly runContext: RunContext;
  private readonly isDurable: boolean;
  private host: InlineHost | undefined;
  private isStored = false;
  private isLeaving = false;
  private unstoredAnswer: Answer | undefined;
  private hasAnswered = false;
  private exit: RunResult | 'hand off' | undefined;
  private cancelRequested = false;
  private heardAt = 0;
  private timer: NodeJS.Timeout | undefined;
  private isResultDue = false;
  /** Commits follow one another, and none follows a failed one. */
  private commits: Promise<void> = Promise.resolve();
  private nextCommit: Promise<void> | undefined;

  constructor(
    private readonly context: AutomationContext,
    private readonly run: RunRow,
    version: Version,
  ) {
    this.isDurable = run.mode === 'durable';
    this.journal = new InlineJournal(this, { isLimited: !this.isDurable });
    this.runContext = {
      process: version.process,
      facts: factsOf(run, version),
      journal: this.journal,
      runners: NODE_RUNNERS,
      services: context.servicesFor(run),
      now: Date.now,
    };
  }

  /** Resolves when the run has ended, or is another host's. */
  async carry(): Promise<void> {
    const isPure = this.runContext.process.mode === 'pure';
    using pacing = isPure ? this.context.load.longRuns.pace(this.run.organizationId) : undefined;
    try {
      this.exit = await this.takeSteps(pacing);
      await this.commit();
    } catch (error) {
      if (this.isStored && !(error instanceof NotCarried))
        this.context.log.error({ err: error, runId: this.run.id }, 'A run is left to recovery.');
      this.accepted.reject(error);
    } finally {
      clearTimeout(this.timer);
      this.reply.resolve(undefined);
    }
  }

  /** Hands the run off as soon as its calls in flight have ended. */
  leave(): void {
    this.isLeaving = true;
    this.host?.leave();
  }

  async beforeEffect(): Promise<boolean> {
    if (this.isDurable || performance.now() - this.heardAt > NEWS_MAX_AGE_MS) await this.commit();
    return this.cancelRequested;
  }

  afterWrite({ node, status, answer }: StepRecord): void {
    const isFirstAnswer = answer !== null && !this.hasAnswered;
    if (isFirstAnswer) {
      this.hasAnswered = true;
      this.unstoredAnswer = answer;
      if (this.runContext.process.mode === 'express')
        this.reply.resolve({ status: 'running', answer, error: null });
    }
    if (!this.isDurable || this.isResultDue) return;
    const isResult =
      status !== 'running' && this.runContext.process.nodes.get(node)?.definition.nature === 'effect';
    if (!isResult && !isFirstAnswer) return;
    this.isResultDue = true;
    this.commitAfter(RESULT_DELAY_MS);
  }

  private async takeSteps(pacing: Pacing | undefined): Promise<RunResult | 'hand off'> {
    const { runContext, context } = this;
    const { process } = runContext;
    if (process.mode === 'express') await this.commit();
    const local = localHost(runContext, pacing?.betweenSlices);
    const host = new InlineHost(process, local, this.isDurable ? this.limits() : undefined);
    this.host = host;
    if (this.isLeaving) host.leave();
    const ending = await host.run();
    if (ending) return readRunResult(runContext, ending);
    // A run with no effects is better sent again by its caller, and Temporal would only meet the same fault.
    if (host.fault && process.mode === 'pure') throw host.fault;
    if (host.fault) context.log.debug({ err: host.fault, runId: this.run.id }, 'A run is handed off.');
    return 'hand off';
  }

  private limits(): InlineLimits {
    const deadline = performance.now() + this.context.loadLimits.inlineMs;
    return {
      isOutOfTime: () => performance.now() > deadline,
      isOutOfRoom: () => this.journal.bytes > MAX_DURABLE_BYTES,
    };
  }

  private commitAfter(delayMs: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.commit().catch((fault) => this.host?.leave(fault)), delayMs);
  }

  /** All who ask before a commit has begun share it. */
  private commit(): Promise<void> {
    this.nextCommit ??= this.commits.then(() => {
      this.nextCommit = undefined;
      return this.store();
    });
    this.commits = this.nextCommit;
    return this.nextCommit;
  }

  private async store(): Promise<void> {
    const { context, run, exit, isStored: wasStored } = this;
    clearTimeout(this.timer);
    this.isResultDue = false;
    const answer = exit || this.isDurable ? this.unstoredAnswer : undefined;
    const sentAt = performance.now();
    const progress = this.takeProgress(answer);
    const stored = await (wasStored ? this.advance(progress) : this.accept(progress));
    this.heardAt = sentAt;
    this.cancelRequested = stored.cancelRequested;
    if (stored.cancelRequested) this.host?.cancellation.cancel();

    if (typeof exit === 'object') {
      const result = { ...exit, status: stored.status };
      // Nobody can be waiting for a run that ends with its first commit.
      if (wasStored) afterRunEnded(context, run, result);
      else context.runLog.ended(run, result);
      return this.reply.resolve(result);
    }
    if (answer) this.reply.resolve({ status: 'running', answer, error: null });
    if (progress.steps.length > 0) context.events.announce(run.id, answer ? 'milestone' : 'progress');
    if (exit) {
      context.load.addToBacklog(run);
      const address = { organizationId: run.organizationId, runId: run.id };
      if (this.host?.asleep && !stored.cancelRequested) startWhenDue(context, address, this.host.asleep);
      else startSoon(context, address);
    } else if (!this.isResultDue && !this.exit) this.commitAfter(RENEWAL_MS);
  }

  private takeProgress(answer: Answer | undefined): Progress {
    const { run, exit } = this;
    const unstored = exit || this.isDurable ? this.journal.takeUnstored() : { steps: [], variables: [] };
    if (answer) this.unstoredAnswer = undefined;
    const carried = { status: 'running', carrier: run.carrier, mode: run.mode, checkAt: leaseEnd() } as const;
    const handedOff = {
      status: this.isStored ? 'running' : 'queued',
      carrier: null,
      mode: 'durable',
    } as const;
    const changes: RunChanges =
      typeof exit === 'object'
        ? { mode: run.mode, ...finishedWith(exit) }
        : { ...carried, ...(exit && handedOff), ...(answer && answerColumns(answer)) };
    // Only a run that goes on reads its variables from the database.
    return {
      run,
      changes,
      steps: unstored.steps,
      variables: typeof exit === 'object' ? [] : unstored.variables,
    };
  }

  private async accept(progress: Progress): Promise<Advanced> {
    const row = { ...this.run, ...progress.changes };
    const runId = await this.context.intake.store(row, progress);
    this.accepted.resolve(runId);
    if (runId !== row.id) throw new NotCarried();
    this.isStored = true;
    return row;
  }

  /** An effect's result exists only here until it is stored, so this waits for as long as the database is away. */
  private async advance(progress: Progress): Promise<Advanced> {
    const stored = await throughOutage(
      () => this.context.progress.add(this.run.organizationId, progress),
      () => !this.isLeaving,
    );
    if (!stored) throw new NotCarried();
    return stored;
  }
}
