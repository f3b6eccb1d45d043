import { and, arrayContains, desc, eq, gt, lt, ne, not, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { memberships, organizations, sessions, users } from '@/db/schema/identity';
import { system, systemTransaction } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { hasId } from '@/domain/kit/rows';
import { isUuid } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import type { Actor, Person, Source } from '../actor';
import { recordAudit } from '../audit/record';

export type Session = typeof sessions.$inferSelect;

export const SESSION_SECONDS = 30 * 24 * 60 * 60;

// So that reading a page does not write a row.
const LAST_SEEN_PRECISION_MS = 5 * 60 * 1000;

/** An organization's audit log shows each session that comes to it from another, once. */
function noteEntry({ db }: DbContext, person: Person): Promise<void> {
  const { organizationId, session, user } = person;
  const entered = sessions.enteredOrganizationIds;
  return systemTransaction(db, async (tx) => {
    const { count } = await tx
      .update(sessions)
      .set({ enteredOrganizationIds: sql`array_append(${entered}, ${organizationId})` })
      .where(and(eq(sessions.id, session.id), not(arrayContains(entered, [organizationId]))));
    if (count > 0) await recordAudit(tx, person, { action: 'sign_in.switched_here', subject: user.email });
  });
}

/**
 * The session's person in the given organization, or else in the one that it last switched to. Null if the session
 * has ended or they are no member. Read afresh for each request, so that a change of rights takes effect on the next.
 */
export async function actorOfSession(
  context: DbContext,
  sessionId: string,
  from: Source,
  organizationId?: string,
): Promise<Person | null> {
  if (organizationId !== undefined && !isUuid(organizationId)) return null;
  const { db } = context;
  const [found] = await system(db, (queries) =>
    queries
      .select({
        organizationId: organizations.id,
        admin: memberships.admin,
        tags: memberships.tags,
        user: { id: users.id, email: users.email },
        session: { id: sessions.id, kind: sessions.kind },
        lastSeenAt: sessions.lastSeenAt,
        hasEntered: sql<boolean>`${organizations.id} = any(${sessions.organizationId} || ${sessions.enteredOrganizationIds})`,
        hasTwoFactor: users.hasTwoFactor,
        requiresTwoFactor: organizations.requiresTwoFactor,
      })
      .from(sessions)
      .innerJoin(users, eq(users.id, sessions.userId))
      .innerJoin(organizations, eq(organizations.id, organizationId ?? sessions.organizationId))
      .innerJoin(
        memberships,
        and(eq(memberships.userId, users.id), eq(memberships.organizationId, organizations.id)),
      )
      .where(and(eq(sessions.id, sessionId), gt(sessions.expiresAt, new Date()))),
  );
  if (!found) return null;

  const { lastSeenAt, hasEntered, hasTwoFactor, requiresTwoFactor, ...member } = found;
  if (Date.now() - lastSeenAt.getTime() > LAST_SEEN_PRECISION_MS) {
    await system(db, (queries) =>
      queries
        .update(sessions)
        .set({ lastSeenAt: new Date(), ...from })
        .where(eq(sessions.id, sessionId)),
    );
  }
  const owesTwoFactor = requiresTwoFactor && !hasTwoFactor;
  const person = {
    ...member,
    admin: member.admin && !owesTwoFactor,
    owesTwoFactor,
    from,
    allowedProcessIds: null,
  };
  if (!hasEntered) await noteEntry(context, person);
  return person;
}

/** The same browser's person in another of their organizations. Any other caller stays as it is. */
export async function inOrganization(
  context: DbContext,
  caller: Actor | null,
  organizationId: string,
): Promise<Actor | null> {
  if (caller?.session?.kind !== 'browser' || !caller.from || caller.organizationId === organizationId)
    return caller;
  return (await actorOfSession(context, caller.session.id, caller.from, organizationId)) ?? caller;
}

/** Newest first, in all of the person's organizations. */
export function listSessions(
  { db }: DbContext,
  { user }: Person,
  request: PageRequest,
): Promise<Page<Session>> {
  const isLive = and(eq(sessions.userId, user.id), gt(sessions.expiresAt, new Date()));
  return readPage(request, {
    read: (afterId, limit) =>
      system(db, (queries) =>
        queries
          .select()
          .from(sessions)
          .where(and(isLive, afterId ? lt(sessions.id, afterId) : undefined))
          .orderBy(desc(sessions.id))
          .limit(limit),
      ),
    keyOf: ({ id }) => id,
    isKey: isUuid,
    count: () => system(db, (queries) => queries.$count(sessions, isLive)),
  });
}

export function revokeSession({ db }: DbContext, person: Person, id: string): Promise<Session> {
  const { user, session } = person;
  return systemTransaction(db, async (tx) => {
    const isOwn = and(hasId(sessions.id, id), eq(sessions.userId, user.id));
    const [ended] = await tx.delete(sessions).where(isOwn).returning();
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

export async function signOut(context: DbContext, sessionId: string, from: Source): Promise<void> {
  const person = await actorOfSession(context, sessionId, from);
  if (person) await revokeSession(context, person, sessionId);
}

export async function endSessions(tx: Queries, userId: string, exceptId?: string): Promise<void> {
  await tx
    .delete(sessions)
    .where(and(eq(sessions.userId, userId), exceptId ? ne(sessions.id, exceptId) : undefined));
}
