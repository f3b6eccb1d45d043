import { and, arrayContains, eq, inArray, isNull, or, type SQL } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import type { Queries } from '@/db/database';
import { apiKeys, invitations, organizations } from '@/db/schema/identity';
import { processes } from '@/db/schema/processes';
import type { DbContext } from '@/domain/kit/context';
import type { Page, PageRequest } from '@/domain/kit/paging';
import { listRows, NEWEST_FIRST } from '@/domain/kit/row-pages';
import { hasId, insertRow } from '@/domain/kit/rows';
import { isUuid } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import { type Actor, makerIdOf, nameOf } from '../actor';
import { recordAudit } from '../audit/record';
import { hashToken, newToken } from '../secrets/tokens';
import { type KeyProperties, readKeyRequest, requireNoLooser } from './requests';

export type ApiKey = typeof apiKeys.$inferSelect;

export interface IssuedKey {
  /** Only its hash is stored, so this is the one time that it can be shown. */
  key: string;
  apiKey: ApiKey;
}

const KEY_PREFIX = 'mr_';

/** So that the leak of an ordinary key stops at that key. */
function refuseOrdinaryKey({ admin, user }: Actor): void {
  if (!admin && !user) throw new Refusal('FORBIDDEN', 'Only a person or a system key can manage API keys.');
}

/** Admins manage every key, and other people their own. */
function managedBy(actor: Actor): SQL | undefined {
  refuseOrdinaryKey(actor);
  return actor.user && !actor.admin ? eq(apiKeys.makerId, actor.user.id) : undefined;
}

/** Making and revoking take turns, so that a key that is being revoked cannot leave a new one behind. */
async function lockKeys(tx: Queries, { organizationId }: Actor): Promise<void> {
  await tx.select().from(organizations).where(eq(organizations.id, organizationId)).for('no key update');
}

export async function issueKey(
  tx: Queries,
  maker: Actor,
  properties: KeyProperties & { ancestorIds?: string[] },
): Promise<IssuedKey> {
  const key = KEY_PREFIX + newToken();
  const apiKey = await insertRow(tx, apiKeys, {
    ...properties,
    id: uuidv7(),
    organizationId: maker.organizationId,
    makerId: makerIdOf(maker),
    madeBy: nameOf(maker),
    hash: hashToken(key),
    lastFour: key.slice(-4),
  });
  const { name, lastFour, isSystemKey, tags, allowedProcessIds } = apiKey;
  await recordAudit(tx, maker, {
    action: 'api_key.created',
    subject: name,
    details: { lastFour, isSystemKey, tags, allowedProcessIds },
  });
  return { key, apiKey };
}

async function requireProcesses(tx: Queries, ids: string[]): Promise<void> {
  const known = await tx
    .select({ id: processes.id })
    .from(processes)
    .where(inArray(processes.id, ids.filter(isUuid)));
  const unknown = ids.find((id) => !known.some((process) => process.id === id));
  if (unknown !== undefined) throw new Refusal('NOT_FOUND', `There is no process with the id "${unknown}".`);
}

export function createApiKey({ db }: DbContext, actor: Actor, input: unknown): Promise<IssuedKey> {
  refuseOrdinaryKey(actor);
  const properties = readKeyRequest(actor, input);
  return db.tenant(actor.organizationId, async (tx) => {
    await lockKeys(tx, actor);
    await requireProcesses(tx, properties.allowedProcessIds ?? []);
    if (!actor.key) return issueKey(tx, actor, properties);
    const [parent] = await tx
      .select()
      .from(apiKeys)
      .where(and(eq(apiKeys.id, actor.key.id), isNull(apiKeys.revokedAt)));
    if (!parent) throw new Refusal('UNAUTHENTICATED', 'This API key has been revoked.');
    requireNoLooser(properties, parent);
    return issueKey(tx, actor, { ...properties, ancestorIds: [...parent.ancestorIds, parent.id] });
  });
}

/** Also withdraws the invitations that they made. */
export async function revokeKeys(tx: Queries, actor: Actor, which: SQL | undefined): Promise<void> {
  const revoked = await tx
    .update(apiKeys)
    .set({ revokedAt: new Date() })
    .where(and(eq(apiKeys.organizationId, actor.organizationId), isNull(apiKeys.revokedAt), which))
    .returning();
  for (const { id, name, lastFour } of revoked) {
    await tx
      .delete(invitations)
      .where(and(eq(invitations.organizationId, actor.organizationId), eq(invitations.keyId, id)));
    await recordAudit(tx, actor, { action: 'api_key.revoked', subject: name, details: { lastFour } });
  }
}

export function revokeApiKey({ db }: DbContext, actor: Actor, id: string): Promise<ApiKey> {
  const isWanted = and(managedBy(actor), hasId(apiKeys.id, id));
  return db.tenant(actor.organizationId, async (tx) => {
    if ((await tx.$count(apiKeys, isWanted)) === 0)
      throw new Refusal('NOT_FOUND', 'There is no API key with this id.');
    await lockKeys(tx, actor);
    await revokeKeys(tx, actor, or(eq(apiKeys.id, id), arrayContains(apiKeys.ancestorIds, [id])));
    const [revoked] = await tx.select().from(apiKeys).where(isWanted);
    return revoked as ApiKey;
  });
}

export function listApiKeys(context: DbContext, actor: Actor, request: PageRequest): Promise<Page<ApiKey>> {
  return listRows(context, actor, apiKeys, NEWEST_FIRST, request, managedBy(actor));
}
