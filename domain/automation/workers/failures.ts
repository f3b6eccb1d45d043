import { and, eq, gt, inArray, sql } from 'drizzle-orm';
import { NIL } from 'uuid';
import type { Queries } from '@/db/database';
import { processes } from '@/db/schema/processes';
import { runs } from '@/db/schema/runs';
import { system } from '@/db/system';
import { idsOf } from '@/domain/kit/rows';
import { isLargerThan } from '@/lib/json-text';
import { LIMITS } from '@/model/limits';
import type { Payload } from '@/model/run';
import { failureTrigger } from '@/nodes/core/triggers/failure';
import { type Process, processesTriggeredBy, publishedOf } from '../processes/queries';
import { triggerConfig } from '../processes/trigger-config';
import { acceptRun } from '../runs/accept';
import type { AutomationContext } from '../runs/context';
import type { RunRow } from '../runs/run-rows';
import { tryToFire } from '../triggers/faults';

const TRIGGER_TYPE = 'failure';
const RUNS_PER_READ = 200;
// The report must fit in a step's output, with room for what its process adds.
const MAX_INPUT_BYTES = LIMITS.stepOutputBytes / 2;

interface Failed {
  run: RunRow;
  processName: string;
}

type Origin = Pick<RunRow, 'triggerType' | 'caller' | 'repeatsRunId'>;

/** Whether a failure trigger started it, or a run that it is a subprocess or a repeat of. */
async function stemsFromFailure(tx: Queries, run: Origin): Promise<boolean> {
  if (run.triggerType === TRIGGER_TYPE) return true;
  const earlierId = run.caller?.runId ?? run.repeatsRunId;
  if (!earlierId) return false;
  const { triggerType, caller, repeatsRunId } = runs;
  const [earlier] = await tx
    .select({ triggerType, caller, repeatsRunId })
    .from(runs)
    .where(eq(runs.id, earlierId));
  return earlier !== undefined && stemsFromFailure(tx, earlier);
}

async function readReportable(tx: Queries, runId: string): Promise<Failed | undefined> {
  const [failed] = await tx
    .select({ run: runs, processName: processes.name })
    .from(runs)
    .innerJoin(processes, eq(processes.id, runs.processId))
    .where(and(eq(runs.id, runId), eq(runs.failureUnreported, true)));
  return failed && !(await stemsFromFailure(tx, failed.run)) ? failed : undefined;
}

function reportOf({ run, processName }: Failed): Payload {
  const value = {
    run: {
      id: run.id,
      trigger: run.triggerType,
      startedAt: run.createdAt.toISOString(),
      failedAt: run.finishedAt?.toISOString() ?? null,
      callerRunId: run.caller?.runId ?? null,
    },
    process: { id: run.processId, name: processName },
    error: run.error,
    input: isLargerThan(run.input, MAX_INPUT_BYTES) ? null : run.input,
  };
  return { value, files: run.files ?? [] };
}

async function tell(context: AutomationContext, listener: Process, failed: Failed): Promise<void> {
  const version = await publishedOf(context, listener);
  const names = triggerConfig(version.process, failureTrigger)?.processes ?? [];
  if (names.length > 0 && !names.includes(failed.processName)) return;
  await acceptRun(context, version, {
    type: TRIGGER_TYPE,
    input: reportOf(failed),
    dedupeKey: failed.run.id,
  });
}

/** Gives whether every listener that wants it now has a run for it. */
async function tellAll(context: AutomationContext, listeners: Process[], failed: Failed): Promise<boolean> {
  const others = listeners.filter(({ id }) => id !== failed.run.processId);
  const outcomes = await Promise.all(
    others.map((listener) => tryToFire(context, listener, () => tell(context, listener, failed))),
  );
  return outcomes.every(Boolean);
}

async function reportWithin(
  context: AutomationContext,
  organizationId: string,
  runIds: string[],
): Promise<void> {
  const { db } = context;
  const listeners = await db.tenant(organizationId, (tx) => processesTriggeredBy(tx, [failureTrigger]));
  const reported: string[] = [];
  for (const runId of runIds) {
    const failed =
      listeners.length > 0 && (await db.tenant(organizationId, (tx) => readReportable(tx, runId)));
    if (!failed || (await tellAll(context, listeners, failed))) reported.push(runId);
  }
  await db.tenant(organizationId, (tx) =>
    tx.update(runs).set({ failureUnreported: false }).where(inArray(runs.id, reported)),
  );
}

/** Starts the listeners of each failed run, and only then takes it out of the outbox. */
export async function reportFailures(context: AutomationContext): Promise<void> {
  for (let afterId: string | undefined = NIL; afterId; ) {
    const isNext = and(sql`${runs.failureUnreported}`, gt(runs.id, afterId));
    const failed: Pick<RunRow, 'id' | 'organizationId'>[] = await system(context.db, (queries) =>
      queries
        .select({ id: runs.id, organizationId: runs.organizationId })
        .from(runs)
        .where(isNext)
        .orderBy(runs.id)
        .limit(RUNS_PER_READ),
    );
    const byOrganization = [...Map.groupBy(failed, ({ organizationId }) => organizationId)];
    await Promise.all(
      byOrganization.map(([organizationId, own]) => reportWithin(context, organizationId, idsOf(own))),
    );
    afterId = failed[RUNS_PER_READ - 1]?.id;
  }
}
