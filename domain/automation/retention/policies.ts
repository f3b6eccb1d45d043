import { eq, getTableColumns, notInArray, type SQL, sql } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import { z } from 'zod';
import type { Queries } from '@/db/database';
import { processes } from '@/db/schema/processes';
import {
  organizationRetention,
  processRetention,
  retentionCursors,
  retentionDeferrals,
} from '@/db/schema/retention';
import { type Actor, amongAllowedProcesses } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { validated } from '@/domain/kit/validate';
import type { JsonObject } from '@/lib/json';
import { KEEP_EVERYTHING, MAX_RETENTION_DAYS, type Retention, type RunRetention } from '@/model/retention';
import type { ProcessContext } from '../processes/context';
import { PROCESS_COLUMNS, type Process, requireProcess } from '../processes/queries';

const { organizationId: _organization, ...RETENTION_COLUMNS } = getTableColumns(organizationRetention);
const { organizationId: _owner, processId: _process, ...OWN_COLUMNS } = getTableColumns(processRetention);

const days = z.int().min(1).max(MAX_RETENTION_DAYS).nullish();
const runChanges = z.object({
  runDays: days,
  dataDays: days,
  fileDays: days,
  keepOnlyFailedData: z.boolean().optional(),
});
const organizationChanges = runChanges.extend({
  deviceEventDays: days,
  itemHistoryDays: days,
  taskDays: days,
  modelCallDays: days,
});

/**
 * Every batch of removals and every change of policy begins with this. So workers take turns, and once a change is
 * saved nothing more goes under the policy before it.
 */
export async function lockRetention(tx: Queries, organizationId: string): Promise<void> {
  await tx.execute(sql`select pg_advisory_xact_lock(hashtextextended(${`retention ${organizationId}`}, 0))`);
}

export async function retentionIn(tx: Queries): Promise<Retention> {
  const [stored] = await tx.select(RETENTION_COLUMNS).from(organizationRetention);
  return stored ?? KEEP_EVERYTHING;
}

/** The process's own policy, or else its organization's. */
export async function runRetentionIn(tx: Queries, processId: string): Promise<RunRetention> {
  const [own] = await tx
    .select(OWN_COLUMNS)
    .from(processRetention)
    .where(eq(processRetention.processId, processId));
  if (own) return own;
  const { runDays, dataDays, fileDays, keepOnlyFailedData } = await retentionIn(tx);
  return { runDays, dataDays, fileDays, keepOnlyFailedData };
}

export function followsOrganization(tx: Queries, processId: PgColumn): SQL {
  return notInArray(processId, tx.select({ id: processRetention.processId }).from(processRetention));
}

export function readRetention({ db }: DbContext, { organizationId }: Actor): Promise<Retention> {
  return db.tenant(organizationId, retentionIn);
}

export function readOwnRetentions(
  { db }: DbContext,
  { organizationId }: Actor,
): Promise<(RunRetention & { processId: string })[]> {
  return db.tenant(organizationId, (tx) => tx.select().from(processRetention));
}

export function listProcessesWithOwnRetention({ db }: DbContext, actor: Actor): Promise<Process[]> {
  return db.tenant(actor.organizationId, (tx) =>
    tx
      .select(PROCESS_COLUMNS)
      .from(processRetention)
      .innerJoin(processes, eq(processes.id, processRetention.processId))
      .where(amongAllowedProcesses(actor, processes.id))
      .orderBy(processes.name),
  );
}

/** Another policy may want other things of the runs that the last one has passed. */
async function startOver(tx: Queries, isAffected: (processId: PgColumn) => SQL): Promise<void> {
  for (const table of [retentionCursors, retentionDeferrals])
    await tx.delete(table).where(isAffected(table.processId));
}

function changed<Policy extends object>(policy: Policy, changes: object): Policy {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return { ...policy, ...Object.fromEntries(given) };
}

function differences(before: object, after: object): JsonObject {
  const earlier = new Map(Object.entries(before));
  const different = Object.entries(after).filter(([name, value]) => value !== earlier.get(name));
  return Object.fromEntries(different.map(([name, to]) => [name, { from: earlier.get(name), to }]));
}

/** What is left out stays as it is. */
export function setRetention({ db }: DbContext, actor: Actor, input: unknown): Promise<Retention> {
  const changes = validated(organizationChanges, input);
  const { organizationId } = actor;
  return db.tenant(organizationId, async (tx) => {
    await lockRetention(tx, organizationId);
    const before = await retentionIn(tx);
    const after = changed(before, changes);
    const details = differences(before, after);
    if (Object.keys(details).length === 0) return after;
    await tx
      .insert(organizationRetention)
      .values({ organizationId, ...after })
      .onConflictDoUpdate({ target: organizationRetention.organizationId, set: after });
    await startOver(tx, (processId) => followsOrganization(tx, processId));
    await recordAudit(tx, actor, { action: 'retention.changed', details });
    return after;
  });
}

/** Without changes the process follows its organization again. */
async function changeOwnRetention(
  context: ProcessContext,
  actor: Actor,
  id: string,
  changes: object | undefined,
): Promise<Process> {
  const process = await requireProcess(context, actor, id);
  const { id: processId, organizationId, name } = process;
  await context.db.tenant(organizationId, async (tx) => {
    await lockRetention(tx, organizationId);
    const before = await runRetentionIn(tx, processId);
    const { count } = await tx.delete(processRetention).where(eq(processRetention.processId, processId));
    if (changes)
      await tx.insert(processRetention).values({ processId, organizationId, ...changed(before, changes) });
    else if (count === 0) return;
    await startOver(tx, (column) => eq(column, processId));
    await recordAudit(tx, actor, {
      action: changes ? 'retention.changed' : 'retention.cleared',
      subject: name,
      details: { processId, ...differences(before, await runRetentionIn(tx, processId)) },
    });
  });
  return process;
}

export function setProcessRetention(
  context: ProcessContext,
  actor: Actor,
  id: string,
  input: unknown,
): Promise<Process> {
  return changeOwnRetention(context, actor, id, validated(runChanges, input));
}

export function clearProcessRetention(context: ProcessContext, actor: Actor, id: string): Promise<Process> {
  return changeOwnRetention(context, actor, id, undefined);
}
