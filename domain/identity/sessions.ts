import { and, desc, eq, gt, lt, ne } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { memberships, organizations, sessions, users } from '@/db/schema/identity';
import { Refusal } from '@/model/errors';
import { recordAudit } from '../audit/record';
import { type Page, type PageRequest, readPage } from '../paging';
import type { Platform } from '../platform';
import { isUuid } from '../validate';
import { acrossOrganizations } from './across';
import type { Person, Source } from './actor';

export type Session = typeof sessions.$inferSelect;

export const SESSION_SECONDS = 30 * 24 * 60 * 60;

// So that reading a page does not write a row.
const LAST_SEEN_PRECISION_MS = 5 * 60 * 1000;

/** Read afresh for each request, so that a change of rights takes effect on the next. */
export async function actorOfSession(
  { db }: Platform,
  sessionId: string,
  from: Source,
): Promise<Person | null> {
  const [found] = await db.system((queries) =>
    queries
      .select({
        organizationId: sessions.organizationId,
        admin: memberships.admin,
        tags: memberships.tags,
        user: { id: users.id, email: users.email },
        session: { id: sessions.id, kind: sessions.kind },
        lastSeenAt: sessions.lastSeenAt,
        hasTwoFactor: users.hasTwoFactor,
        requiresTwoFactor: organizations.requiresTwoFactor,
      })
      .from(sessions)
      .innerJoin(users, eq(users.id, sessions.userId))
      .innerJoin(organizations, eq(organizations.id, sessions.organizationId))
      .innerJoin(
        memberships,
        and(eq(memberships.userId, users.id), eq(memberships.organizationId, organizations.id)),
      )
      .where(and(eq(sessions.id, sessionId), gt(sessions.expiresAt, new Date()))),
  );
  if (!found) return null;

  const { lastSeenAt, hasTwoFactor, requiresTwoFactor, ...person } = found;
  if (Date.now() - lastSeenAt.getTime() > LAST_SEEN_PRECISION_MS) {
    await db.system((queries) =>
      queries
        .update(sessions)
        .set({ lastSeenAt: new Date(), ...from })
        .where(eq(sessions.id, sessionId)),
    );
  }
  const owesTwoFactor = requiresTwoFactor && !hasTwoFactor;
  return { ...person, admin: person.admin && !owesTwoFactor, owesTwoFactor, from, allowedProcessIds: null };
}

/** Newest first, in all of the person's organizations. */
export function listSessions(
  { db }: Platform,
  { user }: Person,
  request: PageRequest,
): Promise<Page<Session>> {
  const isLive = and(eq(sessions.userId, user.id), gt(sessions.expiresAt, new Date()));
  return readPage(request, {
    read: (afterId, limit) =>
      db.system((queries) =>
        queries
          .select()
          .from(sessions)
          .where(and(isLive, afterId ? lt(sessions.id, afterId) : undefined))
          .orderBy(desc(sessions.id))
          .limit(limit),
      ),
    keyOf: ({ id }) => id,
    isKey: isUuid,
    count: () => db.system((queries) => queries.$count(sessions, isLive)),
  });
}

export function revokeSession({ db }: Platform, person: Person, id: string): Promise<Session> {
  const { user, session } = person;
  return acrossOrganizations(db, async (tx) => {
    const isOwn = and(eq(sessions.id, id), eq(sessions.userId, user.id));
    const [ended] = isUuid(id) ? await tx.delete(sessions).where(isOwn).returning() : [];
    if (!ended) throw new Refusal('NOT_FOUND', 'You have no session with this id.');
    const action = ended.id === session.id ? 'session.signed_out' : 'session.revoked';
    await recordAudit(
      tx,
      { ...person, organizationId: ended.organizationId },
      { action, subject: user.email },
    );
    return ended;
  });
}

export async function signOut(platform: Platform, sessionId: string, from: Source): Promise<void> {
  const person = await actorOfSession(platform, sessionId, from);
  if (person) await revokeSession(platform, person, sessionId);
}

export async function endSessions(tx: Queries, userId: string, exceptId?: string): Promise<void> {
  await tx
    .delete(sessions)
    .where(and(eq(sessions.userId, userId), exceptId ? ne(sessions.id, exceptId) : undefined));
}
