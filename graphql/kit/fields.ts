import type { ObjectRef } from '@pothos/core';
import type { Types } from './builder';
import type { Batch, Context } from './context';

// The commonest options of a field.

export function orNull(description: string): { nullable: true; description: string } {
  return { nullable: true, description };
}

export function time(description: string): { type: 'DateTime'; description: string } {
  return { type: 'DateTime', description };
}

export function timeOrNull(description: string): { type: 'DateTime'; nullable: true; description: string } {
  return { ...time(description), nullable: true };
}

export function jsonOrNull(description: string): { type: 'JSON'; nullable: true; description: string } {
  return { type: 'JSON', nullable: true, description };
}

interface Link<Source, Item, Result> {
  type: ObjectRef<Types, Item>;
  resolve(source: Source, args: unknown, context: Context): Promise<Result>;
}

/** For a field that leads to the item whose id is in `key`, and which is sure to exist. */
export function linked<Item, Key extends string>(
  type: ObjectRef<Types, Item>,
  batch: Batch<NoInfer<Item>>,
  key: Key,
): Link<Record<Key, string>, Item, Item> {
  return { type, resolve: (source, _args, { load }) => load(batch, source[key]) as Promise<Item> };
}

export function linkedOrNull<Item, Key extends string>(
  type: ObjectRef<Types, Item>,
  batch: Batch<NoInfer<Item>>,
  key: Key,
): Link<Partial<Record<Key, string | null>>, Item, Item | null> & { nullable: true } {
  return {
    type,
    nullable: true,
    async resolve({ [key]: id }, _args, { load }) {
      return id ? load(batch, id) : null;
    },
  };
}
