import { and, eq, gt, lt } from 'drizzle-orm';
import { memberships, sessions, users } from '@/db/schema/identity';
import type { Platform } from '../platform';
import type { Actor } from './actor';
import { emailAddress, verifyPassword } from './passwords';

export const SESSION_SECONDS = 30 * 24 * 60 * 60;

/** Gives the new session's id, or null without saying what was wrong. */
export async function signIn({ db }: Platform, email: string, password: string): Promise<string | null> {
  const [member] = await db.system((queries) =>
    queries
      .select({
        userId: users.id,
        passwordHash: users.passwordHash,
        organizationId: memberships.organizationId,
      })
      .from(users)
      .innerJoin(memberships, eq(memberships.userId, users.id))
      .where(eq(users.email, emailAddress.safeParse(email).data ?? ''))
      .orderBy(memberships.createdAt)
      .limit(1),
  );
  if (!(await verifyPassword(member?.passwordHash, password)) || !member) return null;

  const { userId, organizationId } = member;
  const expiresAt = new Date(Date.now() + SESSION_SECONDS * 1000);
  const [session] = await db.tenant(organizationId, async (tx) => {
    await tx.delete(sessions).where(and(eq(sessions.userId, userId), lt(sessions.expiresAt, new Date())));
    return tx.insert(sessions).values({ userId, organizationId, expiresAt }).returning({ id: sessions.id });
  });
  return session?.id ?? null;
}

export async function signOut({ db }: Platform, sessionId: string): Promise<void> {
  await db.system((queries) => queries.delete(sessions).where(eq(sessions.id, sessionId)));
}

export async function actorOfSession({ db }: Platform, sessionId: string): Promise<Actor | null> {
  const [found] = await db.system((queries) =>
    queries
      .select({
        organizationId: sessions.organizationId,
        admin: memberships.admin,
        user: { id: users.id, email: users.email },
      })
      .from(sessions)
      .innerJoin(users, eq(users.id, sessions.userId))
      .innerJoin(
        memberships,
        and(eq(memberships.userId, users.id), eq(memberships.organizationId, sessions.organizationId)),
      )
      .where(and(eq(sessions.id, sessionId), gt(sessions.expiresAt, new Date()))),
  );
  return found ? { ...found, allowedProcessIds: null } : null;
}
