import type { Actor } from '@/domain/access/actor';
import { ianaName } from '@/lib/time-zones';
import { MEASURES, type QueryDefinition, SPLITS, type Unit } from '@/model/dashboards/query';
import { Refusal } from '@/model/errors';
import { type Interval, intervalFor } from '@/model/intervals';
import { grouped } from '@/model/limits';
import { divide, wholeQuarters } from '../statistics/periods';
import type { DashboardContext } from './context';
import { requireSource } from './saved-queries';
import { deviceEventFacts } from './sources/device-events';
import { itemFacts } from './sources/items';
import { runFacts } from './sources/runs';
import { type Fact, type FactContext, MAX_FACTS, type Span } from './sources/source';
import { readSql } from './sources/sql';
import { type Table, tabulate } from './tabulate';
import { withinTimeLimit } from './time-limit';

export interface RangeRequest {
  from: Date;
  to?: Date | null | undefined;
  timeZone?: string | null | undefined;
}

export interface QueryOutcome extends Table {
  /** Null for SQL. */
  unit: Unit | null;
  interval: Interval | null;
}

type Figure = Exclude<QueryDefinition, { source: 'sql' }>;

const UNITS: Partial<Record<Figure['measure'], Unit>> = {
  failureRate: 'share',
  p50Ms: 'milliseconds',
  p95Ms: 'milliseconds',
};

function spanOf({ from, to, ...request }: RangeRequest, isOverTime: boolean): Span {
  // At midnight, the viewer's clock may be in the new day before ours is.
  const range = wholeQuarters({ from, to: to ?? new Date(Math.max(Date.now(), from.getTime()) + 1) });
  const timeZone = ianaName(request.timeZone ?? 'UTC');
  const interval = intervalFor(range.to.getTime() - range.from.getTime());
  const periods = divide(range, interval, timeZone);
  return isOverTime
    ? { ...range, timeZone, interval, periods }
    : { ...range, timeZone, interval: null, periods: [range] };
}

function factsFor(context: FactContext, query: Figure): Promise<Fact[]> {
  if (query.source === 'runs') return runFacts(context, query);
  return query.source === 'items' ? itemFacts(context, query) : deviceEventFacts(context, query);
}

/** With the viewer's own access, whoever wrote the query. */
export async function runQuery(
  context: DashboardContext,
  actor: Actor,
  query: QueryDefinition,
  request: RangeRequest,
): Promise<QueryOutcome> {
  requireSource(actor, query);
  if (query.source === 'sql')
    return { ...(await readSql(context, actor, spanOf(request, false), query)), unit: null, interval: null };

  const span = spanOf(request, query.overTime ?? false);
  const facts = await withinTimeLimit(context, actor.organizationId, (db) =>
    factsFor({ db, actor, span }, query),
  );
  if (facts.length > MAX_FACTS)
    throw new Refusal(
      'TOO_LARGE',
      `The query gives more than ${grouped(MAX_FACTS)} figures. Filter it, or split it by something else.`,
    );
  const words: Record<string, string> = { ...MEASURES[query.source], ...SPLITS[query.source] };
  const unit = UNITS[query.measure] ?? 'count';
  const headings = {
    measure: words[query.measure] ?? '',
    split: words[query.splitBy ?? ''],
    isCount: unit === 'count',
  };
  return { ...tabulate(facts, span, headings), unit, interval: span.interval };
}
