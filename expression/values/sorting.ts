import type { Json } from '@/lib/json';
import type { Numeric } from '@/lib/long-number';
import { compareNumbers } from './arithmetic';
import { instantsOf, isoInstant } from './instants';
import { exactValue, order, toText } from './values';

export interface SortKey<Item> {
  of(item: Item, index: number): Json;
  descending?: boolean | undefined;
}

const KINDS = { number: 0, date: 1, text: 2, nil: 3 } as const;

interface Rank {
  kind: (typeof KINDS)[keyof typeof KINDS];
  value: Numeric | string;
}

function rankOf(value: Json): Rank {
  if (value === null) return { kind: KINDS.nil, value: 0 };
  const number = exactValue(value);
  if (number !== undefined) return { kind: KINDS.number, value: number };
  const instant = isoInstant(value);
  return instant === undefined
    ? { kind: KINDS.text, value: toText(value) }
    : { kind: KINDS.date, value: instant };
}

/** Dates in any form but ISO 8601 count as dates only if the column holds nothing else. */
function ranksOf(column: Json[]): Rank[] {
  const ranks = column.map(rankOf);
  if (!ranks.some(({ kind, value }) => kind === KINDS.text && value !== '')) return ranks;
  const filled = [...column.keys()].filter((at) => column[at] !== null && column[at] !== '');
  const instants = instantsOf(filled.map((at) => column[at] ?? null)) ?? [];
  for (const [index, value] of instants.entries())
    ranks[filled[index] as number] = { kind: KINDS.date, value };
  return ranks;
}

function compareValues(left: Rank['value'], right: Rank['value']): number {
  return typeof left === 'string' || typeof right === 'string'
    ? order(String(left), String(right))
    : compareNumbers(left, right);
}

function compareRanks(left: Rank, right: Rank, descending: boolean): number {
  const difference = left.kind - right.kind || compareValues(left.value, right.value);
  return descending && left.kind !== KINDS.nil && right.kind !== KINDS.nil ? -difference : difference;
}

/** A stable sort: numbers and numeric text by value, dates by time, other text, and nil last either way. */
export function sortedBy<Item>(items: readonly Item[], keys: readonly SortKey<Item>[]): Item[] {
  const columns = keys.map(({ of, descending = false }) => ({
    ranks: ranksOf(items.map((item, index) => of(item, index))),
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
