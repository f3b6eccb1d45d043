import { eq } from 'drizzle-orm';
import { devices, sites } from '@/db/schema/devices';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { BY_NAME, listAll } from '@/domain/kit/row-pages';
import { findByIds, insertRow, requireById } from '@/domain/kit/rows';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { requireRoom, validName } from '@/domain/kit/validate';
import { listed } from '@/lib/listed';
import { Refusal } from '@/model/errors';
import type { DeviceContext } from './context';
import {
  issueCredentials,
  issueFirstCredentials,
  revokeCredentials,
  type WithCredentials,
} from './credentials';

export type Site = typeof sites.$inferSelect;

const MAX_SITES = 500;

export const listSites = listAll(sites, BY_NAME);
export const findSites = findByIds(sites);
export const requireSiteIn = requireById(sites, 'site');

function requireSite({ db }: DbContext, actor: Actor, id: string): Promise<Site> {
  return db.tenant(actor.organizationId, (tx) => requireSiteIn(tx, id));
}

export async function createSite(
  context: DeviceContext,
  actor: Actor,
  given: string,
): Promise<WithCredentials<Site>> {
  const { organizationId } = actor;
  const name = validName(given);
  const site = await context.db
    .tenant(organizationId, async (tx) => {
      requireRoom(await tx.$count(sites), MAX_SITES, 'sites');
      const created = await insertRow(tx, sites, { id: crypto.randomUUID(), organizationId, name });
      await recordAudit(tx, actor, { action: 'site.created', subject: name });
      return created;
    })
    .catch(refuseTakenName('site', name));
  await context.deviceTransport.devicesChanged(organizationId);
  return issueFirstCredentials(context, actor, 'site', site);
}

export async function renameSite({ db }: DbContext, actor: Actor, id: string, given: string): Promise<Site> {
  const name = validName(given);
  return db
    .tenant(actor.organizationId, async (tx) => {
      const site = await requireSiteIn(tx, id);
      await tx.update(sites).set({ name }).where(eq(sites.id, id));
      await recordAudit(tx, actor, {
        action: 'site.renamed',
        subject: name,
        details: { formerName: site.name },
      });
      return { ...site, name };
    })
    .catch(refuseTakenName('site', name));
}

export async function deleteSite(context: DeviceContext, actor: Actor, id: string): Promise<Site> {
  const deleted = await context.db.tenant(actor.organizationId, async (tx) => {
    const site = await requireSiteIn(tx, id, 'update');
    const placed = await tx
      .select({ name: devices.name })
      .from(devices)
      .where(eq(devices.siteId, id))
      .orderBy(devices.name);
    if (placed.length > 0)
      throw new Refusal(
        'CONFLICT',
        `First move or delete the devices at this site: ${listed(placed.map(({ name }) => name))}.`,
      );
    await tx.delete(sites).where(eq(sites.id, id));
    await recordAudit(tx, actor, { action: 'site.deleted', subject: site.name });
    return site;
  });
  await context.deviceTransport.devicesChanged(actor.organizationId);
  return deleted;
}

export async function issueSiteCredentials(
  context: DeviceContext,
  actor: Actor,
  id: string,
): Promise<WithCredentials<Site>> {
  return issueCredentials(context, actor, 'site', await requireSite(context, actor, id));
}

export async function revokeSiteCredentials(context: DeviceContext, actor: Actor, id: string): Promise<Site> {
  await revokeCredentials(context, actor, 'site', await requireSite(context, actor, id));
  return requireSite(context, actor, id);
}
