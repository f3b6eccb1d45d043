import type { ArgumentRef, InputObjectRef, ObjectRef, TypeParam } from '@pothos/core';
import type { Actor } from '@/domain/access/actor';
import type { Page, PageRequest } from '@/domain/kit/paging';
import { builder, type Types } from './builder';
import type { ApiPlatform, Context } from './context';
import { connectionOf, pageArguments } from './page';

// The commonest shapes of an operation, to spread into its options. Each hands its arguments to the domain.

type Action<Args extends unknown[], Result> = (platform: ApiPlatform, actor: Actor, ...args: Args) => Result;

interface Operation<Type, Args, Result> {
  type: Type;
  args: { [Name in keyof Required<Args>]: ArgumentRef<Types, Args[Name]> };
  resolve(root: unknown, args: Args, context: Context): Result;
}

export function byId<Type extends TypeParam<Types>, Result>(
  type: Type,
  action: Action<[id: string], Result>,
): Operation<Type, { id: string }, Result> {
  return {
    type,
    args: builder.args((arg) => ({ id: arg.id({ required: true }) })),
    resolve: (_root, { id }, { platform, actor }) => action(platform, actor, id),
  };
}

export function withInput<Type extends TypeParam<Types>, Input, Result>(
  type: Type,
  inputType: InputObjectRef<Types, Input>,
  action: Action<[input: NoInfer<Input>], Result>,
): Operation<Type, { input: Input }, Result> {
  return {
    type,
    args: builder.args((arg) => ({ input: arg.field({ type: inputType, required: true }) })),
    resolve: (_root, { input }, { platform, actor }) => action(platform, actor, input),
  };
}

export function byIdWithInput<Type extends TypeParam<Types>, Input, Result>(
  type: Type,
  inputType: InputObjectRef<Types, Input>,
  action: Action<[id: string, input: NoInfer<Input>], Result>,
): Operation<Type, { id: string; input: Input }, Result> {
  return {
    type,
    args: builder.args((arg) => ({
      id: arg.id({ required: true }),
      input: arg.field({ type: inputType, required: true }),
    })),
    resolve: (_root, { id, input }, { platform, actor }) => action(platform, actor, id, input),
  };
}

export function paged<Item, Result>(
  item: ObjectRef<Types, Item>,
  list: Action<[page: PageRequest], Result>,
): Operation<ObjectRef<Types, Page<Item>>, PageRequest, Result> {
  return {
    type: connectionOf(item),
    args: pageArguments(),
    resolve: (_root, page, { platform, actor }) => list(platform, actor, page),
  };
}
