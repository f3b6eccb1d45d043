import { v7 as uuidv7 } from 'uuid';
import { z } from 'zod';
import { invitations } from '@/db/schema/identity';
import { system } from '@/db/system';
import type { BaseContext, DbContext } from '@/domain/kit/context';
import { listAll, NEWEST_FIRST } from '@/domain/kit/row-pages';
import { hasId } from '@/domain/kit/rows';
import { validated } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import type { Mailer } from '../accounts/mailer';
import { emailAddress } from '../accounts/passwords';
import { countAttempt } from '../accounts/throttle';
import { type Actor, makerIdOf } from '../actor';
import { recordAudit } from '../audit/record';
import { tagList } from '../fields';
import { readPublicUrl } from '../installation/facts';
import { hashToken, newToken } from '../secrets/tokens';
import { isMember } from './members';
import { organizationOf } from './organizations';

export type Invitation = typeof invitations.$inferSelect;

export interface IssuedInvitation {
  invitation: Invitation;
  /** Null once it has been mailed, so that only the mailbox's owner has it. */
  url: string | null;
  mailFailed: boolean;
}

const LINK_LIFE_DAYS = 7;

const invitationRequest = z.object({
  email: emailAddress,
  admin: z.boolean().nullish(),
  tags: tagList.nullish(),
});

async function mailInvitation(
  context: BaseContext,
  actor: Actor,
  mailer: Mailer,
  to: string,
  url: string,
): Promise<boolean> {
  const { name } = await organizationOf(context, actor);
  const text = `${actor.user?.email ?? 'An admin'} invites you to ${name} on Millrace. Open this link within ${LINK_LIFE_DAYS} days to join:\n\n${url}\n`;
  try {
    await mailer({ to, subject: `Join ${name} on Millrace`, text });
    return true;
  } catch (error) {
    context.log.error({ err: error }, 'An invitation could not be mailed.');
    return false;
  }
}

/** Replaces an earlier invitation to the same address. It does the same whether or not that has an account. */
export async function inviteMember(
  context: BaseContext,
  actor: Actor,
  input: unknown,
  mailer: Mailer | undefined,
): Promise<IssuedInvitation> {
  const { db } = context;
  const { organizationId } = actor;
  const { email, admin, tags } = validated(invitationRequest, input);
  if (await system(db, (queries) => isMember(queries, organizationId, email)))
    throw new Refusal('CONFLICT', `${email} is a member already.`, { field: 'email' });
  await countAttempt(db, [['invitation by organization', organizationId]]);

  const token = newToken();
  const access = { admin: admin ?? false, tags: tags ?? [] };
  const properties = {
    ...access,
    id: uuidv7(),
    hash: hashToken(token),
    makerId: makerIdOf(actor),
    keyId: actor.key?.id ?? null,
    createdAt: new Date(),
    expiresAt: new Date(Date.now() + LINK_LIFE_DAYS * 24 * 60 * 60 * 1000),
  };
  const [invitation] = await db.tenant(organizationId, async (tx) => {
    await recordAudit(tx, actor, { action: 'invitation.created', subject: email, details: access });
    return tx
      .insert(invitations)
      .values({ ...properties, organizationId, email })
      .onConflictDoUpdate({ target: [invitations.organizationId, invitations.email], set: properties })
      .returning();
  });

  const url = `${await readPublicUrl(db)}/join?token=${token}`;
  const isMailed = mailer !== undefined && (await mailInvitation(context, actor, mailer, email, url));
  return {
    invitation: invitation as Invitation,
    url: isMailed ? null : url,
    mailFailed: mailer !== undefined && !isMailed,
  };
}

export function revokeInvitation({ db }: DbContext, actor: Actor, id: string): Promise<Invitation> {
  return db.tenant(actor.organizationId, async (tx) => {
    const [revoked] = await tx.delete(invitations).where(hasId(invitations.id, id)).returning();
    if (!revoked) throw new Refusal('NOT_FOUND', 'There is no open invitation with this id.');
    await recordAudit(tx, actor, { action: 'invitation.revoked', subject: revoked.email });
    return revoked;
  });
}

export const listInvitations = listAll(invitations, NEWEST_FIRST);
