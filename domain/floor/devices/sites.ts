import { eq, gt, inArray, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { devices, sites } from '@/db/schema/devices';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { isUuid } from '@/domain/kit/validate';
import { listed } from '@/lib/listed';
import { Refusal } from '@/model/errors';
import type { DeviceContext } from './context';
import {
  issueCredentials,
  issueFirstCredentials,
  revokeCredentials,
  type WithCredentials,
} from './credentials';
import { isName, validName } from './names';

export type Site = typeof sites.$inferSelect;

const MAX_SITES = 500;

export async function requireSiteIn(tx: Queries, id: string, lock?: 'key share' | 'update'): Promise<Site> {
  const query = tx
    .select()
    .from(sites)
    .where(isUuid(id) ? eq(sites.id, id) : sql`false`);
  const [site] = await (lock ? query.for(lock) : query);
  if (!site) throw new Refusal('NOT_FOUND', 'There is no site with this id in your organization.');
  return site;
}

function requireSite({ db }: DbContext, actor: Actor, id: string): Promise<Site> {
  return db.tenant(actor.organizationId, (tx) => requireSiteIn(tx, id));
}

export function findSites({ db }: DbContext, actor: Actor, ids: readonly string[]): Promise<Site[]> {
  return db.tenant(actor.organizationId, (tx) =>
    tx
      .select()
      .from(sites)
      .where(inArray(sites.id, ids.filter(isUuid))),
  );
}

/** By name. */
export function listSites({ db }: DbContext, actor: Actor, request: PageRequest): Promise<Page<Site>> {
  return readPage(request, {
    read: (afterName, limit) =>
      db.tenant(actor.organizationId, (tx) =>
        tx
          .select()
          .from(sites)
          .where(afterName ? gt(sites.name, afterName) : undefined)
          .orderBy(sites.name)
          .limit(limit),
      ),
    keyOf: ({ name }) => name,
    isKey: isName,
    count: () => db.tenant(actor.organizationId, (tx) => tx.$count(sites)),
  });
}

export async function createSite(
  platform: DeviceContext,
  actor: Actor,
  given: string,
): Promise<WithCredentials<Site>> {
  const { organizationId } = actor;
  const name = validName(given);
  const site = await platform.db
    .tenant(organizationId, async (tx) => {
      if ((await tx.$count(sites)) >= MAX_SITES)
        throw new Refusal('CONFLICT', `An organization may have at most ${MAX_SITES} sites.`);
      const [created] = await tx
        .insert(sites)
        .values({ id: crypto.randomUUID(), organizationId, name })
        .returning();
      await recordAudit(tx, actor, { action: 'site.created', subject: name });
      return created as Site;
    })
    .catch(refuseTakenName('site', name));
  await platform.deviceTransport.devicesChanged(organizationId);
  return issueFirstCredentials(platform, actor, 'site', site);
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

export async function deleteSite(platform: DeviceContext, actor: Actor, id: string): Promise<Site> {
  const deleted = await platform.db.tenant(actor.organizationId, async (tx) => {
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
  await platform.deviceTransport.devicesChanged(actor.organizationId);
  return deleted;
}

export async function issueSiteCredentials(
  platform: DeviceContext,
  actor: Actor,
  id: string,
): Promise<WithCredentials<Site>> {
  return issueCredentials(platform, actor, 'site', await requireSite(platform, actor, id));
}

export async function revokeSiteCredentials(
  platform: DeviceContext,
  actor: Actor,
  id: string,
): Promise<Site> {
  await revokeCredentials(platform, actor, 'site', await requireSite(platform, actor, id));
  return requireSite(platform, actor, id);
}
