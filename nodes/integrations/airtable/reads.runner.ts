import { ValueError } from '@/expression/syntax/errors';
import { describe } from '@/lib/json';
import type { NodeRunner, RequestContext } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { defineSender } from '@/nodes/kit/sender';
import { readBases, readTables } from './bases';
import { fillFormula } from './formula';
import { baseOf, openAirtable, openTable, recordIdOf, tableOf } from './opening';
import { type Paging, readPages } from './paging';
import { basesNode, getNode, listNode, schemaNode } from './reads';

function pagingOf({ config: { allPages, offset = '' }, evaluate }: RequestContext<Paging>): Paging {
  return { allPages, offset: inField('offset', () => evaluate.text(offset)) || undefined };
}

function maxRecordsOf({
  config: { maxRecords },
  evaluate,
}: RequestContext<{ maxRecords?: number | string }>): number | undefined {
  if (maxRecords === undefined) return undefined;
  return inField('maxRecords', () => {
    const given = evaluate.value(maxRecords);
    if (Number.isSafeInteger(Number(given)) && Number(given) > 0) return Number(given);
    throw new ValueError(`Expected a whole number above 0, but got ${describe(given)}.`);
  });
}

const basesRunner = defineSender(basesNode, {
  request: pagingOf,
  async send(paging, context) {
    const { items, offset } = await readBases(await openAirtable(context), paging);
    return { output: { bases: items, offset } };
  },
});

const schemaRunner = defineSender(schemaNode, {
  request: (context) => ({ base: baseOf(context) }),
  send: async ({ base }, context) => ({
    output: { tables: await readTables(await openAirtable(context), base) },
  }),
});

const listRunner = defineSender(listNode, {
  request(context) {
    const { config, evaluate } = context;
    const { formula = '', view = '', fields, sort, pageSize } = config;
    const search = {
      filterByFormula: inField('formula', () => fillFormula(formula, evaluate)).trim() || undefined,
      view: inField('view', () => evaluate.text(view)) || undefined,
      fields: fields.length > 0 ? fields : undefined,
      sort: sort.length > 0 ? sort : undefined,
      maxRecords: maxRecordsOf(context),
      pageSize,
    };
    return { ...tableOf(context), search, ...pagingOf(context) };
  },
  async send(request, context) {
    const { search } = request;
    const table = await openTable(context, request);
    // By POST, since a formula can be longer than an address may be.
    const { items, offset } = await readPages('records', request, (from) =>
      table({ method: 'POST', below: 'listRecords', body: { ...search, offset: from } }),
    );
    return {
      output: { records: items, offset },
      ...(search.filterByFormula && { details: { formula: search.filterByFormula } }),
    };
  },
});

const getRunner = defineSender(getNode, {
  request: (context) => ({ ...tableOf(context), recordId: recordIdOf(context) }),
  async send(request, context) {
    const table = await openTable(context, request);
    return { output: await table({ method: 'GET', below: request.recordId }) };
  },
});

export const readRunners: NodeRunner[] = [basesRunner, schemaRunner, listRunner, getRunner];
