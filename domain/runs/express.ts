import { and, eq, inArray } from 'drizzle-orm';
import type { Logger } from 'pino';
import type { Database } from '@/db/database';
import { runs } from '@/db/schema/runs';
import { Cancellation } from '@/engine/flow/cancellation';
import { runLocally } from '@/engine/local-host';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import type { RunResult } from '@/engine/steps/results';
import type { Answer } from '@/model/run';
import { NODE_RUNNERS } from '@/nodes/runners';
import type { Platform } from '../platform';
import type { Version } from '../processes/version-cache';
import { afterRunEnded } from './endings';
import { throughOutage } from './outage';
import { factsOf, HAS_NOT_ENDED, LEASE_MS, leaseEnd, type RunRow } from './run-rows';
import type { StepToStore } from './step-inserts';

export async function runInMemory(
  { servicesFor, load }: Platform,
  run: RunRow,
  version: Version,
  { onAnswer, cancellation }: { onAnswer?(answer: Answer): void; cancellation?: Cancellation } = {},
): Promise<{ result: RunResult; steps: StepToStore[] }> {
  const journal = new MemoryJournal(onAnswer);
  const facts = factsOf(run, version);
  const services = servicesFor(run);
  const context = {
    process: version.process,
    facts,
    journal,
    runners: NODE_RUNNERS,
    services,
    now: Date.now,
  };
  const result = await (version.process.mode === 'pure'
    ? load.longRuns.run(context)
    : runLocally(context, cancellation));
  const address = { organizationId: run.organizationId, runId: run.id };
  return { result, steps: journal.steps.map((step) => ({ ...step, run: address })) };
}

interface Carried {
  run: RunRow;
  cancellation: Cancellation;
  work: Promise<void>;
}

// Also how long a cancellation may take to be noticed.
const RENEWAL_MS = LEASE_MS / 10;

/**
 * The express runs with effects that this process is carrying. It renews their leases, so that recovery
 * hands one to Temporal only if this process dies.
 */
export class ExpressRuns {
  private readonly active = new Map<string, Carried>();
  private renewal: NodeJS.Timeout | undefined;

  constructor(
    private readonly db: Database,
    private readonly log: Logger,
  ) {}

  /** Resolves with the run's answer as soon as it has one, or else with null when it has been stored. */
  carry(platform: Platform, run: RunRow, version: Version): Promise<Answer | null> {
    const answered = Promise.withResolvers<Answer | null>();
    const cancellation = new Cancellation();
    const giveRoomBack = platform.load.takeRoomFor(run);
    const work = runInMemory(platform, run, version, { onAnswer: answered.resolve, cancellation })
      .then(async ({ result, steps }) => {
        if (await throughOutage(() => platform.endings.add(run.organizationId, { run, result, steps })))
          afterRunEnded(platform, run, result);
      })
      .catch((error: unknown) =>
        this.log.error({ err: error, runId: run.id }, 'An express run is left to recovery.'),
      )
      .finally(() => {
        this.active.delete(run.id);
        giveRoomBack();
        answered.resolve(null);
      });
    this.active.set(run.id, { run, cancellation, work });
    this.renewal ??= setInterval(() => void this.renewLeases(), RENEWAL_MS).unref();
    return answered.promise;
  }

  async finish(): Promise<void> {
    await Promise.all([...this.active.values()].map(({ work }) => work));
    clearInterval(this.renewal);
    this.renewal = undefined;
  }

  private async renewLeases(): Promise<void> {
    for (const [organizationId, own] of Map.groupBy(this.active.values(), ({ run }) => run.organizationId)) {
      const isCarried = and(
        inArray(
          runs.id,
          own.map(({ run }) => run.id),
        ),
        eq(runs.mode, 'express'),
        HAS_NOT_ENDED,
      );
      try {
        const renewed = await this.db.tenant(organizationId, (tx) => {
          // A run that is locked is most likely ending, and waiting for a batch of endings could deadlock.
          const free = tx
            .select({ id: runs.id })
            .from(runs)
            .where(isCarried)
            .for('no key update', { skipLocked: true });
          return tx
            .update(runs)
            .set({ checkAt: leaseEnd() })
            .where(inArray(runs.id, free))
            .returning({ id: runs.id, cancelled: runs.cancelRequested });
        });
        for (const { id, cancelled } of renewed) if (cancelled) this.active.get(id)?.cancellation.cancel();
      } catch (error) {
        this.log.debug({ err: error }, 'Could not renew the leases of express runs.');
      }
    }
  }
}
