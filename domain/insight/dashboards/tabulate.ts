import type { Json } from '@/lib/json';
import type { Fact, Span } from './sources/source';

export interface Table {
  columns: string[];
  rows: Json[][];
  /** Rows or series were left out. */
  isCut: boolean;
}

export interface Headings {
  measure: string;
  split: string | undefined;
  /** Counts add up, and are 0 where nothing happened. A rate or a duration is then missing. */
  isCount: boolean;
}

const MAX_ROWS = 1_000;
/** As many as a chart has colours. */
const MAX_SERIES = 7;

function sumOf(facts: Fact[]): number {
  return facts.reduce((sum, { value }) => sum + (value ?? 0), 0);
}

/** The largest first, without those that have nothing to show. */
function ranked(facts: Fact[], { isCount }: Headings): { name: string; facts: Fact[]; sum: number }[] {
  const shown = facts.filter(({ value }) => value !== null && (value !== 0 || !isCount));
  return [...Map.groupBy(shown, ({ group }) => group ?? '')]
    .map(([name, own]) => ({ name, facts: own, sum: sumOf(own) }))
    .sort((a, b) => b.sum - a.sum || a.name.localeCompare(b.name));
}

function seriesIn(
  facts: Fact[],
  headings: Headings,
): { series: { name: string; facts: Fact[] }[]; isCut: boolean } {
  const groups = headings.split ? ranked(facts, headings) : [];
  if (groups.length === 0) return { series: [{ name: headings.measure, facts }], isCut: false };
  const hasRest = headings.isCount && groups.length > MAX_SERIES;
  // In the order of their names, so that they keep their colours when one overtakes another.
  const series = groups.slice(0, MAX_SERIES - Number(hasRest)).sort((a, b) => a.name.localeCompare(b.name));
  const rest = groups.slice(series.length);
  if (!hasRest) return { series, isCut: rest.length > 0 };
  return {
    series: [...series, { name: `${rest.length} others`, facts: rest.flatMap((group) => group.facts) }],
    isCut: false,
  };
}

/** Over time, a row for each period and a column for each group. Otherwise a row for each group, or just one. */
export function tabulate(facts: Fact[], { interval, periods }: Span, headings: Headings): Table {
  const { measure, split, isCount } = headings;
  const cell = (own: Fact[] = []): number | null => (isCount ? sumOf(own) : (own[0]?.value ?? null));
  if (interval) {
    const { series, isCut } = seriesIn(facts, headings);
    const byPeriod = series.map((each) => Map.groupBy(each.facts, ({ period }) => period));
    return {
      columns: ['Time', ...series.map(({ name }) => name)],
      rows: periods.map(({ from }, index) => [
        from.toISOString(),
        ...byPeriod.map((each) => cell(each.get(index))),
      ]),
      isCut,
    };
  }
  if (!split) return { columns: [measure], rows: [[cell(facts)]], isCut: false };
  const groups = ranked(facts, headings);
  return {
    columns: [split, measure],
    rows: groups.slice(0, MAX_ROWS).map((group) => [group.name, cell(group.facts)]),
    isCut: groups.length > MAX_ROWS,
  };
}
