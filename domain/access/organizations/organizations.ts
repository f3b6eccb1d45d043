import { and, eq, getTableColumns, ne, sql } from 'drizzle-orm';
import { z } from 'zod';
import { memberships, organizations, PROJECT_STATUSES, sessions, users } from '@/db/schema/identity';
import { system, systemTransaction } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { hasId, insertRow } from '@/domain/kit/rows';
import { validated } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import { displayName } from '@/model/process-file';
import { findAccount } from '../accounts/accounts';
import type { Actor, Person } from '../actor';
import { recordAudit } from '../audit/record';
import { description } from '../fields';

export { PROJECT_STATUSES };

export type Organization = typeof organizations.$inferSelect;

const imageUrl = z
  .string()
  .trim()
  .max(2_000)
  .refine(
    (text) => !text || URL.parse(text)?.protocol === 'https:',
    'must be an address that begins with https://',
  )
  .transform((text) => URL.parse(text)?.href ?? null)
  .nullish();

const changes = z.object({
  name: displayName().optional(),
  description,
  projectStatus: z.enum(PROJECT_STATUSES).optional(),
  logoUrl: imageUrl,
  backgroundUrl: imageUrl,
  requiresTwoFactor: z.boolean().optional(),
});

export async function organizationOf({ db }: DbContext, { organizationId }: Actor): Promise<Organization> {
  const [organization] = await db.tenant(organizationId, (tx) => tx.select().from(organizations));
  return organization as Organization;
}

export function organizationsOf({ db }: DbContext, userId: string): Promise<Organization[]> {
  return system(db, (queries) =>
    queries
      .select(getTableColumns(organizations))
      .from(memberships)
      .innerJoin(organizations, eq(organizations.id, memberships.organizationId))
      .where(eq(memberships.userId, userId))
      .orderBy(organizations.name, organizations.createdAt),
  );
}

/** What is left out stays as it is. */
export async function updateOrganization(
  { db }: DbContext,
  actor: Actor,
  input: unknown,
): Promise<Organization> {
  const wanted = validated(changes, input);
  if (wanted.requiresTwoFactor && actor.user && !(await findAccount(db, actor.user.email))?.hasTwoFactor) {
    throw new Refusal('CONFLICT', 'Turn on two-factor authentication for your own account first.', {
      field: 'requiresTwoFactor',
    });
  }
  return db.tenant(actor.organizationId, async (tx) => {
    const [before] = (await tx.select().from(organizations).for('no key update')) as [Organization];
    const changed = Object.fromEntries(
      Object.entries(wanted).filter(
        ([name, value]) => value !== undefined && value !== before[name as keyof Organization],
      ),
    );
    if (Object.keys(changed).length === 0) return before;
    const [after] = (await tx.update(organizations).set(changed).returning()) as [Organization];
    await recordAudit(tx, actor, { action: 'organization.updated', subject: after.name, details: changed });
    return after;
  });
}

/** The person is its admin, and stays where they are until they switch. */
export function addOrganization(
  { db }: DbContext,
  person: Person,
  input: { name: string },
): Promise<Organization> {
  const { name } = validated(z.object({ name: displayName() }), input);
  return systemTransaction(db, async (tx) => {
    const organization = await insertRow(tx, organizations, { name });
    const organizationId = organization.id;
    await tx.insert(memberships).values({ organizationId, userId: person.user.id, admin: true });
    await recordAudit(tx, { ...person, organizationId }, { action: 'organization.created', subject: name });
    return organization;
  });
}

/** Sets where the session acts when a request names no organization, and where the person next signs in. */
export function switchOrganization({ db }: DbContext, person: Person, id: string): Promise<Organization> {
  return systemTransaction(db, async (tx) => {
    const [organization] = await tx
      .select(getTableColumns(organizations))
      .from(memberships)
      .innerJoin(organizations, eq(organizations.id, memberships.organizationId))
      .where(and(eq(memberships.userId, person.user.id), hasId(organizations.id, id)));
    if (!organization) throw new Refusal('NOT_FOUND', 'You are in no organization with this id.');
    const { id: organizationId } = organization;
    // The person may be acting in one organization while their session is in another.
    const isSession = eq(sessions.id, person.session.id);
    if ((await tx.$count(sessions, and(isSession, ne(sessions.organizationId, organizationId)))) === 0)
      return organization;
    await tx.update(users).set({ lastOrganizationId: organizationId }).where(eq(users.id, person.user.id));
    await tx
      .update(sessions)
      .set({
        organizationId,
        // Tabs that stay behind go on there, and are no new arrivals.
        enteredOrganizationIds: sql`array_remove(${sessions.enteredOrganizationIds}, ${organizationId}) || ${sessions.organizationId}`,
      })
      .where(isSession);
    await recordAudit(
      tx,
      { ...person, organizationId },
      { action: 'sign_in.switched_here', subject: person.user.email },
    );
    return organization;
  });
}
