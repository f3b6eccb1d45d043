import { and, desc, eq, inArray, lt, sql } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import { z } from 'zod';
import type { Queries } from '@/db/database';
import { apiKeys } from '@/db/schema/identity';
import { processes } from '@/db/schema/processes';
import { Refusal } from '@/model/errors';
import { displayName } from '@/model/process-file';
import { type Page, type PageRequest, readPage } from '../paging';
import type { Platform } from '../platform';
import { isUuid, validated } from '../validate';
import type { Actor } from './actor';
import { hashToken, newToken } from './tokens';

export type ApiKey = typeof apiKeys.$inferSelect;

export interface IssuedKey {
  /** Only its hash is stored, so this is the one time that it can be shown. */
  key: string;
  apiKey: ApiKey;
}

const KEY_PREFIX = 'mr_';

const keyRequest = z.object({
  name: displayName(),
  allowedProcessIds: z.array(z.string().toLowerCase()).max(1_000).nullish(),
  rateLimitPerMinute: z.int().min(1).nullish(),
  expiresAt: z.date().nullish(),
});

export async function issueKey(
  tx: Queries,
  properties: Omit<typeof apiKeys.$inferInsert, 'hash' | 'lastFour'>,
): Promise<IssuedKey> {
  const key = KEY_PREFIX + newToken();
  const [apiKey] = await tx
    .insert(apiKeys)
    .values({ ...properties, id: uuidv7(), hash: hashToken(key), lastFour: key.slice(-4) })
    .returning();
  return { key, apiKey: apiKey as ApiKey };
}

export function createApiKey(
  { db }: Platform,
  { organizationId }: Actor,
  input: z.input<typeof keyRequest>,
): Promise<IssuedKey> {
  const request = validated(keyRequest, input);
  const wanted = request.allowedProcessIds ?? [];
  return db.tenant(organizationId, async (tx) => {
    const known = await tx
      .select({ id: processes.id })
      .from(processes)
      .where(inArray(processes.id, wanted.filter(isUuid)));
    const unknown = wanted.find((id) => !known.some((process) => process.id === id));
    if (unknown !== undefined)
      throw new Refusal('NOT_FOUND', `There is no process with the id "${unknown}".`);
    return issueKey(tx, { ...request, organizationId });
  });
}

export async function revokeApiKey({ db }: Platform, actor: Actor, id: string): Promise<ApiKey> {
  const revoke = (tx: Queries): Promise<ApiKey[]> =>
    tx
      .update(apiKeys)
      .set({ revokedAt: sql`coalesce(${apiKeys.revokedAt}, now())` })
      .where(eq(apiKeys.id, id))
      .returning();
  const [revoked] = isUuid(id) ? await db.tenant(actor.organizationId, revoke) : [];
  if (!revoked) throw new Refusal('NOT_FOUND', 'There is no API key with this id.');
  return revoked;
}

/** Newest first. */
export function listApiKeys(
  { db }: Platform,
  { organizationId }: Actor,
  request: PageRequest,
): Promise<Page<ApiKey>> {
  return readPage(request, {
    read: (afterId, limit) =>
      db.tenant(organizationId, (tx) =>
        tx
          .select()
          .from(apiKeys)
          .where(and(afterId ? lt(apiKeys.id, afterId) : undefined))
          .orderBy(desc(apiKeys.id))
          .limit(limit),
      ),
    keyOf: ({ id }) => id,
    isKey: isUuid,
    count: () => db.tenant(organizationId, (tx) => tx.$count(apiKeys)),
  });
}
