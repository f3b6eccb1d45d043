import { v7 as uuidv7 } from 'uuid';
import type { Queries } from '@/db/database';
import { auditEvents } from '@/db/schema/audit';
import type { JsonObject } from '@/model/json';
import type { Actor } from '../identity/actor';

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
  { organizationId, user, key, from }: Actor,
  event: AuditEvent,
): Promise<void> {
  const actor = user?.email ?? (key ? `API key "${key.name}"` : 'The operator');
  await tx.insert(auditEvents).values({ ...event, ...from, id: uuidv7(), organizationId, actor });
}
