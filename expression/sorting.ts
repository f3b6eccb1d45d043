import type { Json } from '@/model/json';
import { exactNumber, order, toText } from './values';

export interface SortKey<Item> {
  of(item: Item, index: number): Json;
  descending?: boolean | undefined;
}

type Rank = number | bigint | string | null;

function rankOf(value: Json): Rank {
  return value === null ? null : (exactNumber(value) ?? toText(value));
}

function compareRanks(left: Rank, right: Rank, descending: boolean): number {
  if (left === null || right === null) return Number(left === null) - Number(right === null);
  const byKind = Number(typeof left === 'string') - Number(typeof right === 'string');
  return (byKind || order(left, right)) * (descending ? -1 : 1);
}

/** A stable sort: numbers and numeric text by value, then other text, and nil last in either direction. */
export function sortedBy<Item>(items: readonly Item[], keys: readonly SortKey<Item>[]): Item[] {
  const columns = keys.map(({ of, descending = false }) => ({
    ranks: items.map((item, index) => rankOf(of(item, index))),
    descending,
  }));
  const indexes = items.map((_, index) => index);
  indexes.sort((a, b) => {
    for (const { ranks, descending } of columns) {
      const difference = compareRanks(ranks[a] as Rank, ranks[b] as Rank, descending);
      if (difference !== 0) return difference;
    }
    return 0;
  });
  return indexes.map((index) => items[index] as Item);
}
