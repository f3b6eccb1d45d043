import { and, eq, getTableColumns, gt, inArray, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { processes } from '@/db/schema/processes';
import { triggers } from '@/db/schema/triggers';
import { draft, prepare } from '@/db/statement';
import { type Actor, amongAllowedProcesses, requireProcessAccess } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { requireFound } from '@/domain/kit/rows';
import { isName, isUuid } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import type { ProcessContext } from './context';
import type { Version } from './version-cache';

const { draft: _draft, ...WITHOUT_DRAFT } = getTableColumns(processes);

/** All but the draft, which can be large and is seldom wanted. */
export const PROCESS_COLUMNS = WITHOUT_DRAFT;
export type Process = Pick<typeof processes.$inferSelect, keyof typeof PROCESS_COLUMNS>;

const selectById = prepare(
  draft
    .select(PROCESS_COLUMNS)
    .from(processes)
    .where(eq(processes.id, sql.placeholder('id'))),
);

function ifAllowed(actor: Actor, [found]: Process[]): Process | null {
  if (found) requireProcessAccess(actor, found.id);
  return found ?? null;
}

export async function findProcess(
  { db, reads }: ProcessContext,
  actor: Actor,
  id: string,
): Promise<Process | null> {
  if (!isUuid(id)) return null;
  const { organizationId } = actor;
  const read = (): Promise<Process[]> => db.tenantAtOnce(organizationId, selectById({ id }));
  return ifAllowed(actor, await reads.share(`process ${organizationId} ${id}`, read));
}

export async function findProcessByName(
  { db }: DbContext,
  actor: Actor,
  name: string,
): Promise<Process | null> {
  if (!isName(name)) return null;
  const found = await db.tenant(actor.organizationId, (tx) =>
    tx.select(PROCESS_COLUMNS).from(processes).where(eq(processes.name, name.trim())),
  );
  return ifAllowed(actor, found);
}

export async function requireProcess(context: ProcessContext, actor: Actor, id: string): Promise<Process> {
  return requireFound('process', await findProcess(context, actor, id));
}

/** The version that new runs use, with what else decides how they start. */
export interface Published extends Version {
  paused: boolean;
}

export async function publishedOf({ versions }: ProcessContext, process: Process): Promise<Published> {
  const { organizationId, publishedVersionId, paused, name } = process;
  if (!publishedVersionId)
    throw new Refusal('NOT_FOUND', `The process "${name}" has not been published yet.`);
  return { ...(await versions.get(organizationId, publishedVersionId)), paused };
}

export async function requirePublishedVersion(
  context: ProcessContext,
  actor: Actor,
  processId: string,
): Promise<Published> {
  return publishedOf(context, await requireProcess(context, actor, processId));
}

export function findProcesses({ db }: DbContext, actor: Actor, ids: readonly string[]): Promise<Process[]> {
  const wanted = and(inArray(processes.id, [...ids]), amongAllowedProcesses(actor, processes.id));
  return db.tenant(actor.organizationId, (tx) => tx.select(PROCESS_COLUMNS).from(processes).where(wanted));
}

/** By name. */
export function listProcesses({ db }: DbContext, actor: Actor, request: PageRequest): Promise<Page<Process>> {
  const visible = amongAllowedProcesses(actor, processes.id);
  return readPage(request, {
    read: (afterName, limit) =>
      db.tenant(actor.organizationId, (tx) =>
        tx
          .select(PROCESS_COLUMNS)
          .from(processes)
          .where(and(visible, afterName ? gt(processes.name, afterName) : undefined))
          .orderBy(processes.name)
          .limit(limit),
      ),
    keyOf: ({ name }) => name,
    isKey: isName,
    count: () => db.tenant(actor.organizationId, (tx) => tx.$count(processes, visible)),
  });
}

/** Those whose published trigger is of one of these types. */
export function processesTriggeredBy(tx: Queries, kinds: readonly { type: string }[]): Promise<Process[]> {
  const types = kinds.map(({ type }) => type);
  return tx
    .select(PROCESS_COLUMNS)
    .from(triggers)
    .innerJoin(processes, eq(processes.id, triggers.processId))
    .where(inArray(triggers.type, types));
}

/** Publications, and admissions of its held runs, take turns by this lock. */
export async function lockProcess(tx: Queries, id: string): Promise<Process | undefined> {
  const [process] = await tx
    .select(PROCESS_COLUMNS)
    .from(processes)
    .where(eq(processes.id, id))
    .for('no key update');
  return process;
}
