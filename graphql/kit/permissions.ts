import { defaultFieldResolver, type GraphQLField, type GraphQLSchema } from 'graphql';
import {
  type Actor,
  type Permission,
  requireCaller,
  requirePermission,
  requirePerson,
} from '@/domain/access/actor';
import { Refusal } from '@/model/errors';
import type { Context } from './context';
import { whileAllowed } from './while-allowed';

/**
 * Besides a permission: `caller` is anyone who is known, and `person` anyone who is not a key. Both include a
 * person who has yet to set up a required second factor, so they suit only what is about the caller.
 */
export type Access = Permission | 'person' | 'caller' | 'public';

/** Every query, mutation and subscription spreads this into its options. */
export function needs(permission: Access): { extensions: { permission: Access } } {
  return { extensions: { permission } };
}

function operationsOf(schema: GraphQLSchema): GraphQLField<unknown, Context>[] {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  return roots.flatMap((root) => Object.values(root?.getFields() ?? {}));
}

function checkFor(access: Exclude<Access, 'public'>): (caller: Actor | null) => Actor {
  if (access === 'caller') return requireCaller;
  return access === 'person' ? requirePerson : (caller) => requirePermission(caller, access);
}

function guard(field: GraphQLField<unknown, Context>, check: (caller: Actor | null) => Actor): void {
  const { resolve = defaultFieldResolver, subscribe } = field;
  field.resolve = (source, args, context, info) => {
    if (source instanceof Refusal) throw source;
    check(context.caller);
    return resolve(source, args, context, info);
  };
  if (!subscribe) return;
  field.subscribe = (source, args, context, info) => {
    check(context.caller);
    return whileAllowed(context, check, (own) => subscribe(source, args, own, info));
  };
}

/** Puts the check in front of each operation. One that declares no permission stops the server from starting. */
export function enforcePermissions(schema: GraphQLSchema): GraphQLSchema {
  for (const field of operationsOf(schema)) {
    const permission = field.extensions.permission as Access | undefined;
    if (!permission) throw new Error(`The operation "${field.name}" declares no permission.`);
    if (permission === 'public') continue;
    field.description = `${field.description} Needs \`${permission}\`.`;
    guard(field, checkFor(permission));
  }
  return schema;
}
