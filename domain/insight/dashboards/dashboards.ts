import { eq, inArray, sql } from 'drizzle-orm';
import { z } from 'zod';
import type { Queries } from '@/db/database';
import { dashboards, savedQueries } from '@/db/schema/dashboards';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { BY_NAME, listAll } from '@/domain/kit/row-pages';
import { findRow, hasId, insertRow, requireById, updateRow } from '@/domain/kit/rows';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { isUuid, validated } from '@/domain/kit/validate';
import { MAX_TILES, RANGES, REFRESH_SECONDS, type Tile, tileShape } from '@/model/dashboards/dashboard';
import { inReadingOrder, settled } from '@/model/dashboards/grid';
import { Refusal } from '@/model/errors';
import { displayName } from '@/model/process-file';

export type Dashboard = typeof dashboards.$inferSelect;

const CONTENT = z.object({
  name: displayName(),
  range: z.enum(RANGES),
  refreshSeconds: z.literal(REFRESH_SECONDS),
  tiles: z.array(tileShape).max(MAX_TILES),
});

type Content = Pick<Dashboard, 'name' | 'range' | 'refreshSeconds' | 'tiles'>;
type Edit = { [Field in keyof Content]?: Content[Field] | null | undefined };

const BLANK: Content = { name: '', range: 'week', refreshSeconds: 60, tiles: [] };

function contentOf(edit: Edit, before: Content): Content {
  const content = validated(CONTENT, {
    name: edit.name ?? before.name,
    range: edit.range ?? before.range,
    refreshSeconds: edit.refreshSeconds ?? before.refreshSeconds,
    tiles: edit.tiles ?? before.tiles,
  });
  return { ...content, tiles: inReadingOrder(settled(content.tiles)) };
}

/** The lock keeps each from being deleted before the dashboard is committed. */
async function holdQueries(tx: Queries, tiles: Tile[]): Promise<void> {
  const ids = tiles.map(({ queryId }) => queryId).filter(isUuid);
  const held = await tx
    .select({ id: savedQueries.id })
    .from(savedQueries)
    .where(inArray(savedQueries.id, ids))
    .for('key share');
  const orphan = tiles.find(({ queryId }) => !held.some(({ id }) => id === queryId));
  if (orphan) throw new Refusal('NOT_FOUND', `The query of the tile "${orphan.title}" does not exist.`);
}

export const listDashboards = listAll(dashboards, BY_NAME);
const requireDashboardIn = requireById(dashboards, 'dashboard');

export async function createDashboard({ db }: DbContext, actor: Actor, input: Edit): Promise<Dashboard> {
  const { organizationId } = actor;
  const content = contentOf(input, BLANK);
  return db
    .tenant(organizationId, async (tx) => {
      await holdQueries(tx, content.tiles);
      const created = await insertRow(tx, dashboards, { ...content, organizationId });
      await recordAudit(tx, actor, { action: 'dashboard.created', subject: content.name });
      return created;
    })
    .catch(refuseTakenName('dashboard', content.name));
}

/** With a `revision`, only if the dashboard is still at that one. */
export function updateDashboard(
  { db }: DbContext,
  actor: Actor,
  id: string,
  edit: Edit & { revision?: number | null | undefined },
): Promise<Dashboard> {
  return db
    .tenant(actor.organizationId, async (tx) => {
      const before = await requireDashboardIn(tx, id, 'update');
      if ((edit.revision ?? before.revision) !== before.revision)
        throw new Refusal(
          'CONFLICT',
          'Someone else has changed this dashboard since you read it, so nothing was saved.',
        );
      const content = contentOf(edit, before);
      await holdQueries(tx, content.tiles);
      const revision = before.revision + 1;
      const updated = await updateRow(tx, dashboards, id, { ...content, revision, updatedAt: sql`now()` });
      await recordAudit(tx, actor, { action: 'dashboard.updated', subject: content.name });
      return updated;
    })
    .catch(refuseTakenName('dashboard', edit.name ?? ''));
}

export function deleteDashboard({ db }: DbContext, actor: Actor, id: string): Promise<Dashboard> {
  return db.tenant(actor.organizationId, async (tx) => {
    const dashboard = await requireDashboardIn(tx, id, 'update');
    await tx.delete(dashboards).where(eq(dashboards.id, id));
    await recordAudit(tx, actor, { action: 'dashboard.deleted', subject: dashboard.name });
    return dashboard;
  });
}

export function findDashboard(context: DbContext, actor: Actor, id: string): Promise<Dashboard | undefined> {
  return findRow(context, actor, dashboards, hasId(dashboards.id, id));
}
