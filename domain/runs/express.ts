import { and, eq, inArray, isNull } from 'drizzle-orm';
import type { Logger } from 'pino';
import type { Database } from '@/db/database';
import { runs } from '@/db/schema/runs';
import { runLocally } from '@/engine/local-host';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import type { RunResult } from '@/engine/steps/results';
import type { Answer } from '@/model/run';
import { NODE_RUNNERS } from '@/nodes/runners';
import type { Platform } from '../platform';
import type { Version } from '../processes/version-cache';
import { throughOutage } from './outage';
import { factsOf, finishedWith, LEASE_MS, leaseEnd, type RunRow } from './run-rows';
import { insertSteps, type StepToStore } from './step-rows';

export async function runInMemory(
  { services }: Platform,
  run: RunRow,
  version: Version,
  onAnswer?: (answer: Answer) => void,
): Promise<{ result: RunResult; steps: StepToStore[] }> {
  const journal = new MemoryJournal(onAnswer);
  const facts = factsOf(run, version);
  const result = await runLocally({
    process: version.process,
    facts,
    journal,
    runners: NODE_RUNNERS,
    services,
    now: Date.now,
  });
  const address = { organizationId: run.organizationId, runId: run.id };
  return { result, steps: journal.steps.map((step) => ({ ...step, run: address })) };
}

function isStillExpress(): ReturnType<typeof and> {
  return and(eq(runs.mode, 'express'), isNull(runs.finishedAt));
}

/**
 * The express runs with effects that this process is carrying. It renews their leases, so that recovery
 * hands one to Temporal only if this process dies.
 */
export class ExpressRuns {
  private readonly active = new Map<RunRow, Promise<void>>();
  private renewal: NodeJS.Timeout | undefined;

  constructor(
    private readonly db: Database,
    private readonly log: Logger,
  ) {}

  /** Resolves with the run's answer as soon as it has one, or else with null when it has been stored. */
  carry(platform: Platform, run: RunRow, version: Version): Promise<Answer | null> {
    const answered = Promise.withResolvers<Answer | null>();
    const work = runInMemory(platform, run, version, answered.resolve)
      .then(({ result, steps }) => throughOutage(() => this.store(run, result, steps)))
      .catch((error: unknown) =>
        this.log.error({ err: error, runId: run.id }, 'An express run is left to recovery.'),
      )
      .finally(() => {
        this.active.delete(run);
        platform.events.announce(run.id, 'milestone');
        answered.resolve(null);
      });
    this.active.set(run, work);
    this.renewal ??= setInterval(() => void this.renewLeases(), LEASE_MS / 4).unref();
    return answered.promise;
  }

  async finish(): Promise<void> {
    await Promise.all(this.active.values());
    clearInterval(this.renewal);
    this.renewal = undefined;
  }

  private store({ id, organizationId }: RunRow, result: RunResult, steps: StepToStore[]): Promise<void> {
    return this.db.tenant(organizationId, async (tx) => {
      const finished = await tx
        .update(runs)
        .set(finishedWith(result))
        .where(and(eq(runs.id, id), isStillExpress()))
        .returning({ id: runs.id });
      if (finished.length > 0) await insertSteps(tx, steps);
    });
  }

  private async renewLeases(): Promise<void> {
    for (const [organizationId, own] of Map.groupBy(this.active.keys(), (run) => run.organizationId)) {
      const ids = own.map(({ id }) => id);
      await this.db
        .tenant(organizationId, (tx) =>
          tx
            .update(runs)
            .set({ checkAt: leaseEnd() })
            .where(and(inArray(runs.id, ids), isStillExpress())),
        )
        .catch((error: unknown) =>
          this.log.warn({ err: error }, 'Could not renew the leases of express runs.'),
        );
    }
  }
}
