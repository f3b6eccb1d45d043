import { eq, sql } from 'drizzle-orm';
import { apiKeys } from '@/db/schema/identity';
import { Refusal } from '@/model/errors';
import type { Platform } from '../platform';
import type { Actor } from './actor';
import type { ApiKey } from './api-keys';
import { hashToken } from './tokens';

/** Counted in the database, so that the limit holds across web servers. A window opens with its first call. */
async function countCall({ db }: Platform, { id, organizationId }: ApiKey, limit: number): Promise<void> {
  const isOpen = sql`${apiKeys.windowStartedAt} > now() - interval '1 minute'`;
  const [window] = await db.tenant(organizationId, (tx) =>
    tx
      .update(apiKeys)
      .set({
        windowStartedAt: sql`case when ${isOpen} then ${apiKeys.windowStartedAt} else now() end`,
        callsInWindow: sql`case when ${isOpen} then ${apiKeys.callsInWindow} + 1 else 1 end`,
      })
      .where(eq(apiKeys.id, id))
      .returning({
        calls: apiKeys.callsInWindow,
        secondsLeft: sql<number>`ceil(60 - extract(epoch from now() - ${apiKeys.windowStartedAt}))::int`,
      }),
  );
  if (!window || window.calls <= limit) return;
  const retryAfterSeconds = Math.min(Math.max(window.secondsLeft, 1), 60);
  const message = `This API key is over its limit of ${limit} calls a minute; try again in ${retryAfterSeconds} s.`;
  throw new Refusal('RATE_LIMITED', message, { retryAfterSeconds });
}

export async function actorOfKey(platform: Platform, key: string): Promise<Actor> {
  const [found] = await platform.db.system((queries) =>
    queries
      .select()
      .from(apiKeys)
      .where(eq(apiKeys.hash, hashToken(key))),
  );
  if (!found)
    throw new Refusal('UNAUTHENTICATED', 'This API key is not known; check it, or make one under Settings.');
  if (found.revokedAt) throw new Refusal('UNAUTHENTICATED', 'This API key has been revoked.');
  if (found.expiresAt && found.expiresAt <= new Date())
    throw new Refusal('UNAUTHENTICATED', 'This API key has expired.');
  if (found.rateLimitPerMinute !== null) await countCall(platform, found, found.rateLimitPerMinute);

  const { organizationId, isSystemKey, allowedProcessIds } = found;
  return { organizationId, admin: isSystemKey, allowedProcessIds: isSystemKey ? null : allowedProcessIds };
}
