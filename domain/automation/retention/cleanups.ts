import { and, eq, type SQL } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { processes } from '@/db/schema/processes';
import { processRetention } from '@/db/schema/retention';
import type { RunRetention } from '@/model/retention';
import { hasOldFiles, removeNextFiles } from './file-batches';
import { followsOrganization, retentionIn, runRetentionIn } from './policies';
import { deleteNextRecords, RECORDS, type Records } from './record-batches';
import { DAY_MS, rulesOf } from './rules';
import { applyToNextRuns, hasRunsToLookAt } from './run-batches';

export interface Cleanup {
  organizationId: string;
  /**
   * Does one batch, by the policy as it is by then. Gives the files whose bytes are to be removed after the commit,
   * or undefined once it is done.
   */
  doBatch(tx: Queries): Promise<string[] | undefined>;
}

type ProcessBatch = (tx: Queries, processId: string, policy: RunRetention) => Promise<string[] | undefined>;

function daysBefore(now: Date, days: number): Date {
  return new Date(now.getTime() - days * DAY_MS);
}

function recordCleanup(organizationId: string, records: Records, now: Date): Cleanup {
  return {
    organizationId,
    async doBatch(tx) {
      const days = (await retentionIn(tx))[records.setting];
      return days !== null && (await deleteNextRecords(tx, records, daysBefore(now, days))) ? [] : undefined;
    },
  };
}

function processCleanup(organizationId: string, processId: string, batch: ProcessBatch): Cleanup {
  return {
    organizationId,
    async doBatch(tx) {
      // Deleting a process takes the same rows in another order, so the two take turns.
      const [process] = await tx
        .select({ id: processes.id })
        .from(processes)
        .where(eq(processes.id, processId))
        .for('key share', { skipLocked: true });
      return process && batch(tx, processId, await runRetentionIn(tx, processId));
    },
  };
}

/** What a policy asks of a process, each with the condition that a process has such work waiting. */
function workOf(organizationId: string, policy: RunRetention, now: Date): [SQL, ProcessBatch][] {
  const work = rulesOf(policy).map((wanted): [SQL, ProcessBatch] => [
    hasRunsToLookAt(wanted, now),
    async (tx, processId, current) => {
      const rule = rulesOf(current).find(({ name }) => name === wanted.name);
      return rule && applyToNextRuns(tx, { organizationId, processId, rule, now });
    },
  ]);
  if (policy.fileDays !== null)
    work.push([
      hasOldFiles(daysBefore(now, policy.fileDays)),
      async (tx, processId, { fileDays }) =>
        fileDays === null ? undefined : removeNextFiles(tx, processId, daysBefore(now, fileDays)),
    ]);
  return work;
}

/** It takes a query for each rule of each policy, however many processes follow them. */
export async function findCleanups(tx: Queries, organizationId: string, now: Date): Promise<Cleanup[]> {
  const shared = await retentionIn(tx);
  const own = await tx.select().from(processRetention);
  const policies: [RunRetention, SQL][] = [
    [shared, followsOrganization(tx, processes.id)],
    ...own.map((policy): [RunRetention, SQL] => [policy, eq(processes.id, policy.processId)]),
  ];
  const limited = RECORDS.filter(({ setting }) => shared[setting] !== null);
  const cleanups = limited.map((records) => recordCleanup(organizationId, records, now));
  for (const [policy, followsIt] of policies)
    for (const [hasWork, batch] of workOf(organizationId, policy, now)) {
      const found = await tx.select({ id: processes.id }).from(processes).where(and(followsIt, hasWork));
      cleanups.push(...found.map(({ id }) => processCleanup(organizationId, id, batch)));
    }
  return cleanups;
}
