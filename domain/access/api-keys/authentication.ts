import { and, eq, getTableColumns, sql } from 'drizzle-orm';
import type { Database } from '@/db/database';
import { apiKeys, memberships } from '@/db/schema/identity';
import { draft, prepare } from '@/db/statement';
import { systemAtOnce } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { secondsOverLimit } from '@/domain/kit/rate-window';
import { Refusal } from '@/model/errors';
import { hasTag, strongestTags, type Tag } from '@/model/permissions';
import type { AccessContext } from '../accounts/context';
import type { Actor, Source } from '../actor';
import { hashToken } from '../secrets/tokens';
import type { ApiKey } from './api-keys';

export async function enforceRateLimit(
  { db }: DbContext,
  { id, organizationId, rateLimitPerMinute: limit }: ApiKey,
): Promise<void> {
  if (limit === null) return;
  const window = {
    startedAt: apiKeys.windowStartedAt,
    count: apiKeys.callsInWindow,
    row: eq(apiKeys.id, id),
  };
  const retryAfterSeconds = await db.tenant(organizationId, (tx) => secondsOverLimit(tx, window, limit));
  if (!retryAfterSeconds) return;
  const message = `This API key is over its limit of ${limit} calls a minute; try again in ${retryAfterSeconds} s.`;
  throw new Refusal('RATE_LIMITED', message, { retryAfterSeconds });
}

interface Rights {
  admin: boolean;
  tags: Tag[];
}

const OPERATOR: Rights = { admin: true, tags: [] };

/** What the key was given, as far as its maker still has it. */
function rightsOf({ isSystemKey, tags }: ApiKey, maker: Rights): Rights {
  if (isSystemKey) return maker;
  return {
    admin: false,
    tags: strongestTags((tag) => hasTag(tags, tag) && (maker.admin || hasTag(maker.tags, tag))),
  };
}

const selectKey = prepare(
  draft
    .select({ ...getTableColumns(apiKeys), makerIsAdmin: memberships.admin, makerTags: memberships.tags })
    .from(apiKeys)
    .leftJoin(
      memberships,
      and(eq(memberships.organizationId, apiKeys.organizationId), eq(memberships.userId, apiKeys.makerId)),
    )
    .where(eq(apiKeys.hash, sql.placeholder('hash'))),
);

/** `rights` is null once the key's maker has left the organization. */
async function findKey(
  db: Database,
  key: string,
): Promise<{ apiKey: ApiKey; rights: Rights | null } | undefined> {
  const [found] = await systemAtOnce(db, selectKey({ hash: hashToken(key) }));
  if (!found) return undefined;
  const { makerIsAdmin: admin, makerTags: tags, ...apiKey } = found;
  const member = admin === null || tags === null ? null : { admin, tags };
  const maker = apiKey.makerId ? member : OPERATOR;
  return { apiKey, rights: maker && rightsOf(apiKey, maker) };
}

export async function authenticateKey(
  { db, reads }: AccessContext,
  key: string,
  from: Source,
): Promise<{ apiKey: ApiKey; actor: Actor }> {
  const found = await reads.share(`key ${key}`, () => findKey(db, key));
  if (!found)
    throw new Refusal('UNAUTHENTICATED', 'This API key is not known; check it, or make one under Settings.');
  const { apiKey, rights } = found;
  const { id, name, makerId, organizationId, allowedProcessIds, revokedAt, expiresAt } = apiKey;
  if (revokedAt || !rights) throw new Refusal('UNAUTHENTICATED', 'This API key has been revoked.');
  if (expiresAt && expiresAt <= new Date()) throw new Refusal('UNAUTHENTICATED', 'This API key has expired.');
  return {
    apiKey,
    actor: {
      ...rights,
      organizationId,
      allowedProcessIds,
      key: { id, name, makerId },
      from,
    },
  };
}
