import { eq, sql } from 'drizzle-orm';
import { z } from 'zod';
import type { Database, Queries } from '@/db/database';
import { memberships, organizations, users } from '@/db/schema/identity';
import { setupTokens } from '@/db/schema/installation';
import { system, systemTransaction } from '@/db/system';
import { validated } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import { displayName } from '@/model/process-file';
import { emailAddress, hashPassword, newPassword, verifyPassword } from '../accounts/passwords';
import type { Source } from '../actor';
import { recordAudit } from '../audit/record';

const newOrganization = z.object({
  organizationName: displayName(),
  email: emailAddress,
  password: newPassword,
});
export type NewOrganization = z.input<typeof newOrganization>;

export interface CreatedOrganization {
  organizationId: string;
  user: { id: string; email: string };
  /** Whether it is the installation's first organization. */
  isFirst: boolean;
}

async function adminFor(tx: Queries, email: string, password: string): Promise<string> {
  const [known] = await tx.select().from(users).where(eq(users.email, email));
  if (known) {
    if (await verifyPassword(known.passwordHash, password)) return known.id;
    throw new Refusal(
      'CONFLICT',
      `${email} already has an account; give its password, or use another address.`,
    );
  }
  const id = crypto.randomUUID();
  await tx.insert(users).values({ id, email, passwordHash: await hashPassword(password) });
  return id;
}

/** Creations take turns, so that exactly one organization is the first. */
export function withCreationLock<Result>(
  db: Database,
  work: (tx: Queries) => Promise<Result>,
): Promise<Result> {
  return systemTransaction(db, async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext('millrace.founding'))`);
    return work(tx);
  });
}

export async function insertOrganization(
  tx: Queries,
  input: NewOrganization,
  from?: Source,
): Promise<CreatedOrganization> {
  const { organizationName: name, email, password } = validated(newOrganization, input);
  const isFirst = (await tx.$count(organizations)) === 0;
  const organizationId = crypto.randomUUID();
  await tx.insert(organizations).values({ id: organizationId, name });
  const user = { id: await adminFor(tx, email, password), email };
  await tx.insert(memberships).values({ organizationId, userId: user.id, admin: true });
  await recordAudit(
    tx,
    { organizationId, ...(from && { user, from }) },
    { action: 'organization.created', subject: name },
  );
  await tx.delete(setupTokens);
  return { organizationId, user, isFirst };
}

export function needsSetup(db: Database): Promise<boolean> {
  return system(db, async (queries) => (await queries.$count(organizations)) === 0);
}
