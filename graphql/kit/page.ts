import type { ArgumentRef, ObjectRef } from '@pothos/core';
import type { Page } from '@/domain/kit/paging';
import { builder, type Types } from './builder';

const PageInfo = builder.objectRef<Page<unknown>['pageInfo']>('PageInfo').implement({
  description: 'Where a page ends.',
  fields: (t) => ({
    hasNextPage: t.exposeBoolean('hasNextPage', { description: 'Whether more items follow.' }),
    endCursor: t.exposeString('endCursor', {
      nullable: true,
      description: 'Pass this as `after` for the next page.',
    }),
  }),
});

export function connectionOf<Item>(item: ObjectRef<Types, Item>): ObjectRef<Types, Page<Item>> {
  return builder.objectRef<Page<Item>>(`${item.name}Connection`).implement({
    description: `A page of \`${item.name}\` items.`,
    fields: (t) => ({
      nodes: t.field({
        type: [item],
        description: 'The items of this page.',
        resolve: (page) => page.nodes as never,
      }),
      pageInfo: t.field({
        type: PageInfo,
        description: 'Where this page ends.',
        resolve: (page) => page.pageInfo,
      }),
      totalCount: t.int({
        description: 'How many items all the pages hold.',
        resolve: (page) => page.count(),
      }),
    }),
  });
}

type Optional<Value> = ArgumentRef<Types, Value | null | undefined>;

export function pageArguments(): { first: Optional<number>; after: Optional<string> } {
  return builder.args((arg) => ({
    first: arg.int({ description: 'The size of the page: 50 unless given, and at most 1,000.' }),
    after: arg.string({ description: 'The `endCursor` of the page before.' }),
  }));
}
