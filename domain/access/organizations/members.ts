import { and, eq, gt, type SQL } from 'drizzle-orm';
import { z } from 'zod';
import type { Queries } from '@/db/database';
import { apiKeys, invitations, memberships, organizations, sessions, users } from '@/db/schema/identity';
import { system, systemTransaction } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { hasId, requireFound } from '@/domain/kit/rows';
import { validated } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import type { Tag } from '@/model/permissions';
import { emailAddress } from '../accounts/passwords';
import type { Actor } from '../actor';
import { revokeKeys } from '../api-keys/api-keys';
import { recordAudit } from '../audit/record';
import { tagList } from '../fields';

export interface Member {
  /** The user's id. */
  id: string;
  email: string;
  admin: boolean;
  tags: Tag[];
  hasTwoFactor: boolean;
  joinedAt: Date;
}

const accessChange = z.object({ admin: z.boolean().nullish(), tags: tagList.nullish() });

function readMembers(
  queries: Queries,
  organizationId: string,
  condition: SQL | undefined,
  limit: number,
): Promise<Member[]> {
  return queries
    .select({
      id: users.id,
      email: users.email,
      admin: memberships.admin,
      tags: memberships.tags,
      hasTwoFactor: users.hasTwoFactor,
      joinedAt: memberships.createdAt,
    })
    .from(memberships)
    .innerJoin(users, eq(users.id, memberships.userId))
    .where(and(eq(memberships.organizationId, organizationId), condition))
    .orderBy(users.email)
    .limit(limit);
}

export async function isMember(queries: Queries, organizationId: string, email: string): Promise<boolean> {
  return (await readMembers(queries, organizationId, eq(users.email, email), 1)).length > 0;
}

/** By address. */
export function listMembers(
  { db }: DbContext,
  { organizationId }: Actor,
  request: PageRequest,
): Promise<Page<Member>> {
  return readPage(request, {
    read: (after, limit) =>
      system(db, (queries) =>
        readMembers(queries, organizationId, after ? gt(users.email, after) : undefined, limit),
      ),
    keyOf: ({ email }) => email,
    isKey: (text) => emailAddress.safeParse(text).success,
    count: () => db.tenant(organizationId, (tx) => tx.$count(memberships)),
  });
}

/** Changes to an organization's members take turns, so that two admins cannot each remove the other. */
function changingMember(
  { db }: DbContext,
  { organizationId }: Actor,
  id: string,
  change: (tx: Queries, member: Member, membership: SQL | undefined) => Promise<Member>,
): Promise<Member> {
  return systemTransaction(db, async (tx) => {
    await tx.select().from(organizations).where(eq(organizations.id, organizationId)).for('no key update');
    const [found] = await readMembers(tx, organizationId, hasId(users.id, id), 1);
    const member = requireFound('member', found);
    const isHere = eq(memberships.organizationId, organizationId);
    const changed = await change(tx, member, and(isHere, eq(memberships.userId, id)));
    if ((await tx.$count(memberships, and(isHere, eq(memberships.admin, true)))) === 0)
      throw new Refusal('CONFLICT', `${member.email} is the last admin; make someone else an admin first.`);
    return changed;
  });
}

// Or an admin could leave an invitation to another address of theirs as a way back in.
async function withdrawInvitationsBy(tx: Queries, { organizationId }: Actor, makerId: string): Promise<void> {
  await tx
    .delete(invitations)
    .where(and(eq(invitations.organizationId, organizationId), eq(invitations.makerId, makerId)));
}

export function updateMember(context: DbContext, actor: Actor, id: string, input: unknown): Promise<Member> {
  const wanted = validated(accessChange, input);
  return changingMember(context, actor, id, async (tx, member, membership) => {
    const before = { admin: member.admin, tags: member.tags };
    const after = { admin: wanted.admin ?? before.admin, tags: wanted.tags ?? before.tags };
    await tx.update(memberships).set(after).where(membership);
    if (!after.admin) await withdrawInvitationsBy(tx, actor, id);
    await recordAudit(tx, actor, {
      action: 'member.access_changed',
      subject: member.email,
      details: { ...after, before },
    });
    return { ...member, ...after };
  });
}

/** Ends their access here and revokes their keys. An account that is left in no organization goes too. */
export function removeMember(context: DbContext, actor: Actor, id: string): Promise<Member> {
  return changingMember(context, actor, id, async (tx, member, membership) => {
    // Holds off joining another organization, which the deletion of the account would undo.
    await tx.select({ id: users.id }).from(users).where(eq(users.id, id)).for('update');
    await tx.delete(memberships).where(membership);
    const [other] = await tx
      .select({ organizationId: memberships.organizationId })
      .from(memberships)
      .where(eq(memberships.userId, id))
      .orderBy(memberships.createdAt)
      .limit(1);
    const isSessionHere = and(eq(sessions.organizationId, actor.organizationId), eq(sessions.userId, id));
    // A browser may have tabs in their other organizations, which this one has no say over.
    if (other)
      await tx
        .update(sessions)
        .set(other)
        .where(and(isSessionHere, eq(sessions.kind, 'browser')));
    await tx.delete(sessions).where(isSessionHere);
    await revokeKeys(tx, actor, eq(apiKeys.makerId, id));
    await withdrawInvitationsBy(tx, actor, id);
    if (!other) await tx.delete(users).where(eq(users.id, id));
    await recordAudit(tx, actor, {
      action: member.id === actor.user?.id ? 'member.left' : 'member.removed',
      subject: member.email,
    });
    return member;
  });
}
