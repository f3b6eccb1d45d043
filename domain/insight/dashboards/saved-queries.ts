import { eq, or, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { dashboards, savedQueries } from '@/db/schema/dashboards';
import { type Actor, can } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { BY_NAME, listAll } from '@/domain/kit/row-pages';
import { findByIds, insertRow, requireById, updateRow } from '@/domain/kit/rows';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { validated, validName } from '@/domain/kit/validate';
import type { Json } from '@/lib/json';
import { listed } from '@/lib/listed';
import { type QueryDefinition, queryDefinition, SOURCE_TAGS } from '@/model/dashboards/query';
import { Refusal } from '@/model/errors';
import type { Dashboard } from './dashboards';

export type SavedQuery = typeof savedQueries.$inferSelect;

interface Edit {
  name?: string | null | undefined;
  definition?: Json | undefined;
}

export function maySee(actor: Actor, { source }: QueryDefinition): boolean {
  return can(actor, SOURCE_TAGS[source]);
}

export function requireSource(actor: Actor, definition: QueryDefinition): void {
  if (!maySee(actor, definition))
    throw new Refusal('FORBIDDEN', `This query's data needs the "${SOURCE_TAGS[definition.source]}" tag.`);
}

/** One that is well formed, and over data that the actor may see. */
export function validDefinition(actor: Actor, given: Json | undefined): QueryDefinition {
  const definition = validated(queryDefinition, given);
  requireSource(actor, definition);
  return definition;
}

export const listSavedQueries = listAll(savedQueries, BY_NAME);
export const readSavedQueries = findByIds(savedQueries);
const requireQueryIn = requireById(savedQueries, 'saved query');

/** Nobody changes or deletes what they may not see. */
async function lockQuery(tx: Queries, actor: Actor, id: string): Promise<SavedQuery> {
  const query = await requireQueryIn(tx, id, 'update');
  requireSource(actor, query.definition);
  return query;
}

/** The dashboards that show each query, by its id. */
type Usage = Map<string, Dashboard[]>;

async function usageIn(tx: Queries, ids: readonly string[]): Promise<Usage> {
  const mentioning = await tx
    .select()
    .from(dashboards)
    .where(or(...ids.map((id) => sql`strpos(${dashboards.tiles}, ${id}) > 0`)))
    .orderBy(dashboards.name);
  const showing = (id: string): Dashboard[] =>
    mentioning.filter(({ tiles }) => tiles.some(({ queryId }) => queryId === id));
  return new Map(ids.map((id) => [id, showing(id)]));
}

export function readUsage({ db }: DbContext, actor: Actor, ids: readonly string[]): Promise<Usage> {
  return db.tenant(actor.organizationId, (tx) => usageIn(tx, ids));
}

export async function createSavedQuery({ db }: DbContext, actor: Actor, input: Edit): Promise<SavedQuery> {
  const { organizationId } = actor;
  const name = validName(input.name ?? '');
  const definition = validDefinition(actor, input.definition);
  return db
    .tenant(organizationId, async (tx) => {
      const created = await insertRow(tx, savedQueries, { organizationId, name, definition });
      await recordAudit(tx, actor, { action: 'query.created', subject: name });
      return created;
    })
    .catch(refuseTakenName('query', name));
}

export function updateSavedQuery(
  { db }: DbContext,
  actor: Actor,
  id: string,
  edit: Edit,
): Promise<SavedQuery> {
  return db
    .tenant(actor.organizationId, async (tx) => {
      const before = await lockQuery(tx, actor, id);
      const name = validName(edit.name ?? before.name);
      const definition = edit.definition ? validDefinition(actor, edit.definition) : before.definition;
      const updated = await updateRow(tx, savedQueries, id, { name, definition, updatedAt: sql`now()` });
      await recordAudit(tx, actor, { action: 'query.updated', subject: name });
      return updated;
    })
    .catch(refuseTakenName('query', edit.name ?? ''));
}

export function deleteSavedQuery({ db }: DbContext, actor: Actor, id: string): Promise<SavedQuery> {
  return db.tenant(actor.organizationId, async (tx) => {
    const query = await lockQuery(tx, actor, id);
    const usage = await usageIn(tx, [query.id]);
    const users = usage.get(query.id)?.map(({ name }) => name) ?? [];
    if (users.length > 0)
      throw new Refusal(
        'CONFLICT',
        `The query "${query.name}" cannot be deleted while it is shown on ${listed(users)}.`,
      );
    await tx.delete(savedQueries).where(eq(savedQueries.id, id));
    await recordAudit(tx, actor, { action: 'query.deleted', subject: query.name });
    return query;
  });
}

export function requireSavedQuery({ db }: DbContext, actor: Actor, id: string): Promise<SavedQuery> {
  return db.tenant(actor.organizationId, (tx) => requireQueryIn(tx, id));
}
