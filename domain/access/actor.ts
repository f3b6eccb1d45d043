import { inArray, type SQL } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import { Refusal } from '@/model/errors';
import { hasTag, type Permission, type Tag } from '@/model/permissions';

/** Where a request came from. */
export interface Source {
  address: string;
  userAgent: string;
}

/** Who is calling, and in which organization. */
export interface Actor {
  organizationId: string;
  admin: boolean;
  tags?: readonly Tag[];
  /** Set for a signed-in person, and not for a key. */
  user?: { id: string; email: string };
  session?: { id: string; kind: 'browser' | 'api' };
  /** Set for a key. */
  key?: { id: string; name: string; makerId: string | null };
  from?: Source;
  /** The organization requires a second factor that this person has yet to set up. Until then they may do nothing in it. */
  owesTwoFactor?: boolean;
  /** Null allows every process. */
  allowedProcessIds: string[] | null;
}

export type Person = Actor & Required<Pick<Actor, 'user' | 'session'>>;

export type { Permission };

export function can(
  { admin, tags = [], allowedProcessIds, owesTwoFactor }: Actor,
  permission: Permission,
): boolean {
  if (owesTwoFactor) return false;
  if (admin || permission === 'member') return true;
  if (permission === 'admin') return false;
  if (permission === 'process:run') return hasTag(tags, 'process:write');
  if (allowedProcessIds && permission !== 'process:read') return false;
  return hasTag(tags, permission);
}

export function requireCaller(actor: Actor | null): Actor {
  if (!actor) throw new Refusal('UNAUTHENTICATED', 'Sign in, or send an API key in the X-API-Key header.');
  return actor;
}

export function requirePerson(caller: Actor | null): Person {
  const actor = requireCaller(caller);
  if (!actor.user || !actor.session)
    throw new Refusal('FORBIDDEN', 'This is for a signed-in person, and not for an API key.');
  return actor as Person;
}

export function requirePermission(caller: Actor | null, permission: Permission): Actor {
  const actor = requireCaller(caller);
  if (can(actor, permission)) return actor;
  throw new Refusal(
    'FORBIDDEN',
    actor.owesTwoFactor
      ? 'This organization requires two-factor authentication; set it up under Settings.'
      : `This needs the "${permission}" permission.`,
  );
}

/** The person who answers for what the actor makes. Null for the operator and the operator's keys. */
export function makerIdOf({ user, key }: Actor): string | null {
  return user?.id ?? key?.makerId ?? null;
}

export function nameOf({ user, key }: Pick<Actor, 'user' | 'key'>): string {
  return user?.email ?? (key ? `API key "${key.name}"` : 'The operator');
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
