import { sql } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import type { Queries } from '@/db/database';
import { auditEvents } from '@/db/schema/audit';
import type { JsonObject } from '@/lib/json';
import { type Actor, nameOf, type Source } from '../actor';

export interface AuditEvent {
  /** The kind of thing and what happened to it, such as `connection.created`. */
  action: `${string}.${string}`;
  /** The name of the thing. */
  subject?: string;
  /** Never a secret. */
  details?: JsonObject;
}

/** Call it in the transaction of the change, so that there is never one without the other. */
export async function recordAudit(
  tx: Queries,
  actor: Pick<Actor, 'organizationId' | 'user' | 'key' | 'from'>,
  event: AuditEvent,
): Promise<void> {
  const { organizationId, from } = actor;
  await tx
    .insert(auditEvents)
    .values({ ...event, ...from, id: uuidv7(), organizationId, actor: nameOf(actor) });
}

/**
 * Records an event of an account in each of its organizations, through the system handle. It is one statement
 * whether or not there is such an account, so that timing does not tell. Without `from` it is the operator's doing.
 */
export async function recordAccountAudit(
  tx: Queries,
  { email, from }: { email: string; from?: Source | undefined },
  { action, details }: Omit<AuditEvent, 'subject'>,
): Promise<void> {
  await tx.execute(sql`
    insert into audit_events (id, organization_id, action, actor, subject, address, user_agent, details)
    select ${uuidv7()}, organization_id, ${action}, ${from ? email : nameOf({})}, email,
      ${from?.address ?? null}, ${from?.userAgent ?? null}, ${details ? JSON.stringify(details) : null}
    from memberships join users on users.id = user_id where email = ${email}`);
}
