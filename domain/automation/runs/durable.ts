import { and, eq, isNotNull, isNull, sql } from 'drizzle-orm';
import { HAS_NOT_ENDED, runs, steps } from '@/db/schema/runs';
import { draft, prepare } from '@/db/statement';
import type { Asleep } from '@/engine/inline-host';
import type { RunResult } from '@/engine/steps/results';
import type { RunContext } from '@/engine/steps/run-context';
import { jsonText } from '@/lib/json-text';
import type { RunAddress } from '@/model/run';
import { NODE_RUNNERS } from '@/nodes/runners';
import type { KnownRun } from './caches';
import type { AutomationContext } from './context';
import { afterRunEnded } from './endings';
import { factsOf, finishedWith, leaseEnd } from './run-rows';
import { StoredJournal } from './stored-journal';

const FACTS_OVERHEAD_CHARACTERS = 4_000;

// Long enough for a healthy workflow to have woken by itself.
const WAKE_GRACE_MS = 3_000;

const selectRun = prepare(
  draft
    .select()
    .from(runs)
    .where(eq(runs.id, sql.placeholder('runId'))),
);

async function knownRun(
  context: AutomationContext,
  { organizationId, runId }: RunAddress,
): Promise<KnownRun> {
  const cached = context.caches.runs.get(runId);
  if (cached) return cached;
  const [run] = await context.db.tenantAtOnce(organizationId, selectRun({ runId }));
  if (!run) throw new Error(`The run ${runId} is not stored.`);
  const { id, processId, versionId, caller, createdAt } = run;
  const known: KnownRun = {
    facts: factsOf(run, await context.versions.get(organizationId, versionId)),
    row: { id, organizationId, processId, versionId, caller, createdAt, mode: 'durable', carrier: null },
    services: context.servicesFor(run),
  };
  const size = jsonText(run.input).length + jsonText(run.keptKeys).length + FACTS_OVERHEAD_CHARACTERS;
  context.caches.runs.set(runId, known, { size });
  return known;
}

/** What the engine needs in order to take a stored run's steps. */
export async function loadRun(
  context: AutomationContext,
  address: RunAddress,
  mayGoOn?: () => boolean,
): Promise<RunContext & { journal: StoredJournal }> {
  const { facts, row, services } = await knownRun(context, address);
  const { process } = await context.versions.get(row.organizationId, row.versionId);
  const journal = new StoredJournal(context, address, mayGoOn);
  return { process, facts, journal, runners: NODE_RUNNERS, services, now: Date.now };
}

const setRunning = prepare(
  draft
    .update(runs)
    .set({
      status: 'running',
      checkAt: sql`case when ${runs.status} = 'running' then ${runs.checkAt} else ${sql.placeholder('leaseEnd')} end`,
    })
    .where(
      and(
        eq(runs.id, sql.placeholder('runId')),
        sql`${HAS_NOT_ENDED} and ${runs.mode} = 'durable' and ${runs.carrier} is null and not ${runs.held}`,
      ),
    )
    .returning({ cancelled: runs.cancelRequested }),
);

/** Marks a run as being driven. Gives undefined if it has finished or is gone, or is not Temporal's to drive. */
export async function markRunning(
  { db, events }: AutomationContext,
  { organizationId, runId }: RunAddress,
): Promise<{ cancelled: boolean } | undefined> {
  const [run] = await db.tenantAtOnce(
    organizationId,
    setRunning({ runId, leaseEnd: leaseEnd().toISOString() }),
  );
  events.announce(runId, 'progress');
  return run;
}

/**
 * Marks a run as waiting, so that recovery leaves it alone until its wake time. It does not if one of the
 * waits has ended meanwhile, or the run cancelled, as recovery may then have to deliver that.
 */
export async function markWaiting(
  { db, events }: AutomationContext,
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
        and(
          eq(runs.id, address.runId),
          HAS_NOT_ENDED,
          eq(runs.cancelRequested, cancelled),
          sql`${stillWaiting} >= ${waits} and now() < to_timestamp(${until / 1000})`,
        ),
      );
  });
  events.announce(address.runId, 'progress');
}

/** Has Temporal begin a run's workflow only when its first wait ends, which spares that all the work up to the wait. */
export function startWhenDue(context: AutomationContext, run: RunAddress, asleep: Asleep): void {
  context.workflows
    .start(run, asleep.until)
    .then(() => markWaiting(context, run, { ...asleep, cancelled: false }))
    .catch((error: unknown) => context.log.debug({ err: error, ...run }, 'The start is left to recovery.'));
}

export async function finishRun(
  context: AutomationContext,
  address: RunAddress,
  result: RunResult,
): Promise<void> {
  const { row: run } = await knownRun(context, address);
  const changes = { mode: run.mode, ...finishedWith(result) };
  const ended = await context.progress.add(run.organizationId, { run, changes, steps: [], variables: [] });
  context.caches.runs.delete(address.runId);
  if (ended) afterRunEnded(context, run, { ...result, status: ended.status });
}
