import { type SQL, sql } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import type { Database } from '@/db/database';
import type { Actor } from '@/domain/access/actor';
import type { Period } from '@/domain/insight/statistics/periods';
import { timestamps } from '@/domain/insight/statistics/slot-ranges';
import type { Interval } from '@/model/intervals';

/** The time that a query is about, in whole quarters of an hour. */
export interface Span extends Period {
  timeZone: string;
  /** Null unless the query is over time. */
  interval: Interval | null;
  /** The intervals, or else the whole range. */
  periods: Period[];
}

export interface FactContext {
  db: Database;
  actor: Actor;
  span: Span;
}

/** A figure for one period, and for one group if the query is split. A count of nothing may be left out. */
export interface Fact {
  /** Counted from 0. */
  period: number;
  group: string | null;
  value: number | null;
}

export const MAX_FACTS = 50_000;

export function periodOf(time: PgColumn, { periods }: Span): SQL<number> {
  return sql<number>`width_bucket(${time}, (select ${timestamps(periods.map(({ from }) => from))})) - 1`;
}
