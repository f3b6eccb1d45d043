import { and, desc, eq, getTableColumns, gte, inArray, sql } from 'drizzle-orm';
import { runs } from '@/db/schema/runs';
import { subprocessCalls } from '@/db/schema/subprocesses';
import type { DbContext } from '@/domain/kit/context';
import { keyOwnerOf, type StepRef, stepName } from '@/model/step';
import type { ProcessContext } from '../processes/context';
import type { Trigger } from './accept';
import { keysToKeep } from './kept-keys';
import { firstOfLineage, inLineageOf } from './lineage';
import { hasWhatItTakes } from './removed';
import { planRetry } from './retry-plan';
import type { RunRow } from './run-rows';

/** The latest run in the lineage of what this step called before: in an earlier attempt, or in a run that this retries. */
export function findEarlierCall(
  { db }: DbContext,
  run: Pick<RunRow, 'id' | 'organizationId' | 'firstRunId' | 'keptKeys'>,
  step: StepRef,
): Promise<(RunRow & { hasData: boolean }) | undefined> {
  return db.tenant(run.organizationId, async (tx) => {
    const callers = tx
      .select({ id: runs.id })
      .from(runs)
      .where(and(inLineageOf(run), gte(runs.id, keyOwnerOf(run, step))));
    const [called] = await tx
      .select({ id: runs.id, firstRunId: runs.firstRunId })
      .from(subprocessCalls)
      .innerJoin(runs, eq(runs.id, subprocessCalls.calledRunId))
      .where(and(inArray(subprocessCalls.runId, callers), eq(subprocessCalls.step, stepName(step))))
      .orderBy(desc(runs.id))
      .limit(1);
    if (!called) return undefined;
    const [latest] = await tx
      .select({ ...getTableColumns(runs), hasData: sql<boolean>`${hasWhatItTakes('rerun')}` })
      .from(runs)
      .where(inLineageOf(called))
      .orderBy(desc(runs.id))
      .limit(1);
    return latest;
  });
}

/** A subprocess that is called anew starts from its trigger, so its finished steps need their keys too. */
export async function inheritanceFrom(
  { db, versions }: ProcessContext,
  earlier: RunRow,
): Promise<Pick<Trigger, 'firstRunId' | 'keptKeys'>> {
  const { process } = await versions.get(earlier.organizationId, earlier.versionId);
  const keptKeys = await db.tenant(earlier.organizationId, async (tx) =>
    keysToKeep(tx, earlier, process, await planRetry(tx, earlier.id, process)),
  );
  return { firstRunId: firstOfLineage(earlier), keptKeys };
}
