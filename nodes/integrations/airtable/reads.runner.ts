import { ValueError } from '@/expression/syntax/errors';
import { describe } from '@/lib/json';
import { defineRunner, type NodeRunner, type RunnerContext } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { readBases, readTables } from './bases';
import { fillFormula } from './formula';
import { baseOf, openAirtable, openTable, recordIdOf } from './opening';
import { type Paging, readPages } from './paging';
import { basesNode, getNode, listNode, schemaNode } from './reads';

function pagingOf({ config: { allPages, offset = '' }, evaluate }: RunnerContext<Paging>): Paging {
  return { allPages, offset: inField('offset', () => evaluate.text(offset)) || undefined };
}

function maxRecordsOf({
  config: { maxRecords },
  evaluate,
}: RunnerContext<{ maxRecords?: number | string }>): number | undefined {
  if (maxRecords === undefined) return undefined;
  return inField('maxRecords', () => {
    const given = evaluate.value(maxRecords);
    if (Number.isSafeInteger(Number(given)) && Number(given) > 0) return Number(given);
    throw new ValueError(`Expected a whole number above 0, but got ${describe(given)}.`);
  });
}

const basesRunner = defineRunner(basesNode, async (context) => {
  const { items, offset } = await readBases(await openAirtable(context), pagingOf(context));
  return { output: { bases: items, offset } };
});

const schemaRunner = defineRunner(schemaNode, async (context) => ({
  output: { tables: await readTables(await openAirtable(context), baseOf(context)) },
}));

const listRunner = defineRunner(listNode, async (context) => {
  const { config, evaluate } = context;
  const { formula = '', view = '', fields, sort, pageSize } = config;
  const filterByFormula = inField('formula', () => fillFormula(formula, evaluate)).trim() || undefined;
  const search = {
    filterByFormula,
    view: inField('view', () => evaluate.text(view)) || undefined,
    fields: fields.length > 0 ? fields : undefined,
    sort: sort.length > 0 ? sort : undefined,
    maxRecords: maxRecordsOf(context),
    pageSize,
  };
  const table = await openTable(context);
  // By POST, since a formula can be longer than an address may be.
  const { items, offset } = await readPages('records', pagingOf(context), (from) =>
    table({ method: 'POST', below: 'listRecords', body: { ...search, offset: from } }),
  );
  return {
    output: { records: items, offset },
    ...(filterByFormula && { details: { formula: filterByFormula } }),
  };
});

const getRunner = defineRunner(getNode, async (context) => {
  const table = await openTable(context);
  return { output: await table({ method: 'GET', below: recordIdOf(context) }) };
});

export const readRunners: NodeRunner[] = [basesRunner, schemaRunner, listRunner, getRunner];
