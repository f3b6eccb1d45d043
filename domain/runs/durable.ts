import { and, eq, isNotNull, isNull, type SQL, sql } from 'drizzle-orm';
import { LRUCache } from 'lru-cache';
import { runs, steps } from '@/db/schema/runs';
import type { Ending } from '@/engine/flow/host';
import { readRunResult } from '@/engine/steps/results';
import type { RunContext } from '@/engine/steps/run-context';
import { jsonText } from '@/model/json-text';
import type { Services } from '@/model/node-runner';
import type { RunAddress, RunFacts } from '@/model/run';
import { NODE_RUNNERS } from '@/nodes/runners';
import type { Platform } from '../platform';
import { afterRunEnded, storeEnding } from './endings';
import { factsOf, leaseEnd } from './run-rows';
import { StoredJournal } from './stored-journal';

const CACHED_INPUT_CHARACTERS = 48_000_000;
const FACTS_OVERHEAD_CHARACTERS = 4_000;

// Long enough for a healthy workflow to have woken by itself.
const WAKE_GRACE_MS = 3_000;

const knownRuns = new LRUCache<string, { facts: RunFacts; versionId: string; services: Services }>({
  maxSize: CACHED_INPUT_CHARACTERS,
  sizeCalculation: ({ facts }) => jsonText(facts.input.value).length + FACTS_OVERHEAD_CHARACTERS,
});

function isUnfinished({ runId }: RunAddress): SQL | undefined {
  return and(eq(runs.id, runId), isNull(runs.finishedAt));
}

/** What the engine needs in order to take a stored run's steps. */
export async function loadRun(platform: Platform, address: RunAddress): Promise<RunContext> {
  const { db, versions } = platform;
  const { organizationId, runId } = address;
  let known = knownRuns.get(runId);
  if (!known) {
    const [run] = await db.tenant(organizationId, (tx) => tx.select().from(runs).where(eq(runs.id, runId)));
    if (!run) throw new Error(`The run ${runId} is not stored.`);
    known = {
      facts: factsOf(run, await versions.get(organizationId, run.versionId)),
      versionId: run.versionId,
      services: platform.servicesFor(run),
    };
    knownRuns.set(runId, known);
  }
  const { process } = await versions.get(organizationId, known.versionId);
  const journal = new StoredJournal(platform, address);
  return {
    process,
    facts: known.facts,
    journal,
    runners: NODE_RUNNERS,
    services: known.services,
    now: Date.now,
  };
}

/** Marks a run as being driven. Gives undefined if it has finished or is gone, or is not Temporal's to drive. */
export async function markRunning(
  { db, events }: Platform,
  address: RunAddress,
): Promise<{ cancelled: boolean } | undefined> {
  const [run] = await db.tenant(address.organizationId, (tx) =>
    tx
      .update(runs)
      .set({
        status: 'running',
        checkAt: sql`case when ${runs.status} = 'running' then ${runs.checkAt} else ${leaseEnd().toISOString()} end`,
      })
      .where(and(isUnfinished(address), eq(runs.mode, 'durable'), eq(runs.held, false)))
      .returning({ cancelled: runs.cancelRequested }),
  );
  events.announce(address.runId, 'progress');
  return run;
}

/**
 * Marks a run as waiting, so that recovery leaves it alone until its wake time. It does not if one of the
 * waits has been ended from outside meanwhile, or the run cancelled, as recovery may then have to deliver that.
 */
export async function markWaiting(
  { db, events }: Platform,
  address: RunAddress,
  { until, waits, cancelled }: { until: number; waits: number; cancelled: boolean },
): Promise<void> {
  await db.tenant(address.organizationId, (tx) => {
    const stillWaiting = tx.$count(
      steps,
      and(eq(steps.runId, address.runId), isNull(steps.finishedAt), isNotNull(steps.wakeAt)),
    );
    return tx
      .update(runs)
      .set({ status: 'waiting', checkAt: new Date(until + WAKE_GRACE_MS) })
      .where(
        and(isUnfinished(address), eq(runs.cancelRequested, cancelled), sql`${stillWaiting} >= ${waits}`),
      );
  });
  events.announce(address.runId, 'progress');
}

export async function finishRun(platform: Platform, address: RunAddress, ending: Ending): Promise<void> {
  const result = await readRunResult(await loadRun(platform, address), ending);
  const ended = await platform.db.tenant(address.organizationId, (tx) =>
    storeEnding(tx, address.runId, result),
  );
  knownRuns.delete(address.runId);
  if (ended) afterRunEnded(platform, ended, result);
}
