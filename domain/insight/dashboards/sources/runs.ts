import { processes } from '@/db/schema/processes';
import { type RunFigures, readRunFigures } from '@/domain/insight/statistics/run-figures';
import type { QueryOver } from '@/model/dashboards/query';
import { RUN_STATUSES } from '@/model/run';
import type { Fact, FactContext } from './source';

async function processNames({ db, actor }: FactContext): Promise<Map<string | null, string>> {
  const all = await db.tenant(actor.organizationId, (tx) =>
    tx.select({ id: processes.id, name: processes.name }).from(processes),
  );
  return new Map(all.map(({ id, name }) => [id, name]));
}

export async function runFacts(
  context: FactContext,
  { measure, splitBy, processId }: QueryOver<'runs'>,
): Promise<Fact[]> {
  const { actor, span } = context;
  const byProcess = splitBy === 'process';
  const all = await readRunFigures(context, actor, { ...span, processId, byProcess });
  const names = byProcess ? await processNames(context) : undefined;
  const positions = new Map(span.periods.map(({ from }, index) => [from.getTime(), index]));

  function factsIn(figures: RunFigures): Fact[] {
    const period = positions.get(figures.from.getTime()) ?? 0;
    if (splitBy === 'status')
      return RUN_STATUSES.map((status) => ({ period, group: status, value: figures[status] }));
    const value = measure === 'tokens' ? figures.promptTokens + figures.completionTokens : figures[measure];
    if (!names) return [{ period, group: null, value }];
    // Rates and percentiles cannot be added up, so each deleted process stays a group of its own.
    const group = names.get(figures.processId) ?? `Deleted process ${figures.processId?.slice(-4)}`;
    return [{ period, group, value }];
  }
  return all.flatMap(factsIn);
}
