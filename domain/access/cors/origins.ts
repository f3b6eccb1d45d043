import { eq } from 'drizzle-orm';
import { allowedOrigins } from '@/db/schema/origins';
import { system } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { listAll } from '@/domain/kit/row-pages';
import { hasId, idsOf, requireFound } from '@/domain/kit/rows';
import { refuseField } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import type { Actor } from '../actor';
import { recordAudit } from '../audit/record';

export type AllowedOrigin = typeof allowedOrigins.$inferSelect;

const ORIGIN = /^https?:\/\/[^\s/?#@*\\]{1,260}\/?$/i;

function originIn(text: string): string | undefined {
  return ORIGIN.test(text) ? URL.parse(text)?.origin : undefined;
}

export async function addAllowedOrigin(
  { db }: DbContext,
  actor: Actor,
  given: string,
): Promise<AllowedOrigin> {
  const origin = originIn(given.trim());
  if (!origin)
    refuseField(
      'origin',
      'The origin must be like https://app.example.com or http://localhost:5173, with no path and no *.',
    );
  const { organizationId } = actor;
  return db.tenant(organizationId, async (tx) => {
    const [added] = await tx
      .insert(allowedOrigins)
      .values({ organizationId, origin })
      .onConflictDoNothing()
      .returning();
    if (!added) throw new Refusal('CONFLICT', `${origin} is already allowed.`, { field: 'origin' });
    await recordAudit(tx, actor, { action: 'origin.added', subject: origin });
    return added;
  });
}

export function removeAllowedOrigin({ db }: DbContext, actor: Actor, id: string): Promise<AllowedOrigin> {
  return db.tenant(actor.organizationId, async (tx) => {
    const [row] = await tx.delete(allowedOrigins).where(hasId(allowedOrigins.id, id)).returning();
    const removed = requireFound('allowed origin', row);
    await recordAudit(tx, actor, { action: 'origin.removed', subject: removed.origin });
    return removed;
  });
}

export const listAllowedOrigins = listAll(allowedOrigins, {
  key: 'origin',
  isKey: (text) => originIn(text) === text,
});

/** Across tenants, since a preflight does not say whose call it announces. */
export async function organizationsAllowing({ db }: DbContext, origin: string): Promise<string[]> {
  const rows = await system(db, (queries) =>
    queries
      .select({ id: allowedOrigins.organizationId })
      .from(allowedOrigins)
      .where(eq(allowedOrigins.origin, origin)),
  );
  return idsOf(rows);
}
