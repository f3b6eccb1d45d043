import { and, eq, gt, type SQL } from 'drizzle-orm';
import { z } from 'zod';
import type { Queries } from '@/db/database';
import { invitations, memberships, organizations, users } from '@/db/schema/identity';
import { system, systemTransaction } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { validated } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import { findAccount } from '../accounts/accounts';
import { hashPassword, newPassword } from '../accounts/passwords';
import type { Actor, Source } from '../actor';
import { recordAudit } from '../audit/record';
import { hashToken } from '../secrets/tokens';

/** As much of an invitation as the holder of its link may see. */
export interface LinkedInvitation {
  email: string;
  organizationId: string;
  organizationName: string;
}

function isLive(token: string): SQL | undefined {
  return and(eq(invitations.hash, hashToken(token)), gt(invitations.expiresAt, new Date()));
}

function voidLink(): Refusal {
  return new Refusal(
    'NOT_FOUND',
    'This invitation has been used or withdrawn, or has expired. Ask for a new one.',
  );
}

function accountExists(email: string): Refusal {
  return new Refusal('CONFLICT', `${email} has an account; sign in to it to accept this invitation.`);
}

export async function openInvitation({ db }: DbContext, token: string): Promise<LinkedInvitation> {
  const [found] = await system(db, (queries) =>
    queries
      .select({
        email: invitations.email,
        organizationId: organizations.id,
        organizationName: organizations.name,
      })
      .from(invitations)
      .innerJoin(organizations, eq(organizations.id, invitations.organizationId))
      .where(isLive(token)),
  );
  if (!found) throw voidLink();
  return found;
}

async function join(
  tx: Queries,
  token: string,
  user: { id: string; email: string },
  from: Source,
): Promise<void> {
  const [invitation] = await tx.delete(invitations).where(isLive(token)).returning();
  if (!invitation) throw voidLink();
  const { organizationId, admin, tags } = invitation;
  await tx.insert(memberships).values({ organizationId, userId: user.id, admin, tags });
  await recordAudit(
    tx,
    { organizationId, user, from },
    { action: 'member.joined', subject: user.email, details: { admin, tags } },
  );
}

/**
 * The admin who made the link may have seen it, so it never opens or changes an account that exists: that
 * joins only while it is signed in. Otherwise the link makes a new account, with the password given.
 */
export async function acceptInvitation(
  context: DbContext,
  caller: Actor | null,
  input: { token: string; password?: string | null | undefined },
  from: Source,
): Promise<LinkedInvitation> {
  const { db } = context;
  const invitation = await openInvitation(context, input.token);
  const { email } = invitation;
  const user = caller?.user;
  if (user?.email === email) {
    await systemTransaction(db, (tx) => join(tx, input.token, user, from));
    return invitation;
  }

  const { password } = validated(z.object({ password: newPassword }), {
    password: input.password ?? undefined,
  });
  if (await findAccount(db, email)) throw accountExists(email);
  const passwordHash = await hashPassword(password);
  await systemTransaction(db, async (tx) => {
    const [made] = await tx
      .insert(users)
      .values({ email, passwordHash })
      .onConflictDoNothing()
      .returning({ id: users.id });
    if (!made) throw accountExists(email);
    await join(tx, input.token, { id: made.id, email }, from);
  });
  return invitation;
}
