import {
  defaultFieldResolver,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLSchema,
} from 'graphql';
import { type Permission, requirePermission } from '@/domain/identity/actor';
import type { Context } from './context';

export type Access = Permission | 'public';

/** Every query, mutation and subscription spreads this into its options. */
export function needs(permission: Access): { extensions: { permission: Access } } {
  return { extensions: { permission } };
}

export function operationsOf(schema: GraphQLSchema): GraphQLField<unknown, Context>[] {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  return roots.flatMap((root) => Object.values(root?.getFields() ?? {}));
}

type Resolver = GraphQLFieldResolver<unknown, Context>;

function guarded(resolve: Resolver, permission: Permission): Resolver {
  return (source, args, context, info) => {
    requirePermission(context.caller, permission);
    return resolve(source, args, context, info);
  };
}

/** Puts the check in front of each operation. One that declares no permission stops the server from starting. */
export function enforcePermissions(schema: GraphQLSchema): GraphQLSchema {
  for (const field of operationsOf(schema)) {
    const permission = field.extensions.permission as Access | undefined;
    if (!permission) throw new Error(`The operation "${field.name}" declares no permission.`);
    if (permission === 'public') continue;
    field.description = `${field.description} Needs \`${permission}\`.`;
    field.resolve = guarded(field.resolve ?? defaultFieldResolver, permission);
    if (field.subscribe) field.subscribe = guarded(field.subscribe, permission);
  }
  return schema;
}
