import { inArray, type SQL } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import { Refusal } from '@/model/errors';
import type { Permission } from '@/model/permissions';

/** Who is calling, and in which organization. */
export interface Actor {
  organizationId: string;
  admin: boolean;
  /** Set for a signed-in person, and not for a key. */
  user?: { id: string; email: string };
  /** Set for a key. */
  key?: { id: string; name: string };
  /** Where the request came from, for the audit log. */
  from?: { address: string; userAgent: string };
  /** Null allows every process. */
  allowedProcessIds: string[] | null;
}

export type { Permission };

export function can(actor: Actor, permission: Permission): boolean {
  if (actor.admin) return true;
  if (permission === 'process:write') return actor.allowedProcessIds === null;
  return ['member', 'process:read', 'process:run'].includes(permission);
}

export function requirePermission(actor: Actor | null, permission: Permission): Actor {
  if (!actor) throw new Refusal('UNAUTHENTICATED', 'Sign in, or send an API key in the X-API-Key header.');
  if (!can(actor, permission)) throw new Refusal('FORBIDDEN', `This needs the "${permission}" permission.`);
  return actor;
}

export function requireProcessAccess({ allowedProcessIds }: Actor, processId: string): void {
  if (allowedProcessIds && !allowedProcessIds.includes(processId)) {
    throw new Refusal('FORBIDDEN', 'This API key is not allowed to use this process.');
  }
}

/** The condition that keeps a list to the processes that the actor may see. */
export function amongAllowedProcesses({ allowedProcessIds }: Actor, processId: PgColumn): SQL | undefined {
  return allowedProcessIds ? inArray(processId, allowedProcessIds) : undefined;
}
