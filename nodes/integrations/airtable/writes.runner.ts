import { ValueError } from '@/expression/syntax/errors';
import { describe, isObject, type Json, type JsonObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { NodeRunner, RequestContext } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { eachItem, eachRecord } from '@/nodes/kit/records';
import { defineSender } from '@/nodes/kit/sender';
import { listIn } from './api';
import { openTable, recordIdOf, tableOf, toRecordId } from './opening';
import { createManyNode, createNode, deleteManyNode, deleteNode, updateManyNode, updateNode } from './writes';

const RECORDS_A_WRITE = 10;

/** Airtable's own shape, or the fields alone. In an update, an `id` among them is the record's. */
function fieldsIn(record: JsonObject, action: 'create' | 'update'): JsonObject {
  if (isObject(record.fields)) return record.fields;
  const { id: _id, ...others } = record;
  return action === 'update' ? others : record;
}

function fieldsOf(
  { config, input, evaluate }: RequestContext<{ fields: JsonObject }>,
  action: 'create' | 'update',
): Json {
  return inField('fields', () => {
    if (Object.keys(config.fields).length > 0) return evaluate.value(config.fields);
    if (isObject(input)) return fieldsIn(input, action);
    throw new ValueError(`None is given, so the input must be an object, not ${describe(input)}.`);
  });
}

function recordsOf({ config: { records }, input, evaluate }: RequestContext<{ records?: Json }>): Json {
  return records === undefined ? input : inField('records', () => evaluate.value(records));
}

/** Airtable has no transactions, so a failure leaves the earlier tens done. */
async function inTens<Item>(items: Item[], write: (ten: Item[]) => Promise<JsonObject>): Promise<Json[]> {
  const done: JsonObject[] = [];
  for (let start = 0; start < items.length; start += RECORDS_A_WRITE) {
    try {
      done.push(...listIn(await write(items.slice(start, start + RECORDS_A_WRITE)), 'records'));
    } catch (error) {
      if (start === 0 || !(error instanceof StepError)) throw error;
      const { code, message, options } = error;
      throw new StepError(code, `${message} The first ${start} of ${items.length} records were done.`, {
        ...options,
        effect: options.effect ?? 'partial',
        details: { ...options.details, done: done.map(({ id = null }) => id) },
      });
    }
  }
  return done;
}

const createRunner = defineSender(createNode, {
  request: (context) => ({ ...tableOf(context), fields: fieldsOf(context, 'create') }),
  async send({ fields, ...place }, context) {
    const table = await openTable(context, place);
    return { output: await table({ method: 'POST', body: { fields, typecast: context.config.typecast } }) };
  },
});

const updateRunner = defineSender(updateNode, {
  request: (context) => ({
    ...tableOf(context),
    recordId: recordIdOf(context),
    fields: fieldsOf(context, 'update'),
  }),
  async send({ recordId, fields, ...place }, context) {
    const table = await openTable(context, place);
    const body = { fields, typecast: context.config.typecast };
    return { output: await table({ method: 'PATCH', below: recordId, body }) };
  },
});

const deleteRunner = defineSender(deleteNode, {
  request: (context) => ({ ...tableOf(context), recordId: recordIdOf(context) }),
  async send({ recordId, ...place }, context) {
    const table = await openTable(context, place);
    return { output: await table({ method: 'DELETE', below: recordId }) };
  },
});

const createManyRunner = defineSender(createManyNode, {
  request: (context) => ({
    ...tableOf(context),
    records: eachRecord(recordsOf(context), 'records', (record) => ({ fields: fieldsIn(record, 'create') })),
  }),
  async send({ records: all, ...place }, context) {
    const { typecast } = context.config;
    const table = await openTable(context, place);
    return {
      output: await inTens(all, (records) => table({ method: 'POST', body: { records, typecast } })),
    };
  },
});

const updateManyRunner = defineSender(updateManyNode, {
  request(context) {
    const { matchOn } = context.config;
    const performUpsert = matchOn.length > 0 ? { fieldsToMergeOn: matchOn } : undefined;
    const records = eachRecord(recordsOf(context), 'records', (record) => {
      const { id = null } = record;
      // A field that is matched on may itself be called "id".
      if (performUpsert && (id === null || matchOn.includes('id')))
        return { fields: fieldsIn(record, id === null ? 'update' : 'create') };
      return { id: toRecordId(id), fields: fieldsIn(record, 'update') };
    });
    return { ...tableOf(context), records, performUpsert };
  },
  async send({ records: all, performUpsert, ...place }, context) {
    const { typecast } = context.config;
    const table = await openTable(context, place);
    return {
      output: await inTens(all, (records) =>
        table({ method: 'PATCH', body: { records, typecast, performUpsert } }),
      ),
    };
  },
});

const deleteManyRunner = defineSender(deleteManyNode, {
  request(context) {
    const given = inField('recordIds', () => context.evaluate.value(context.config.recordIds));
    const listed = typeof given === 'string' ? given.split(/[\s,]+/).filter(Boolean) : given;
    const ids = eachItem(listed, 'recordIds', (item) =>
      toRecordId(isObject(item) ? (item.id ?? null) : item),
    );
    return { ...tableOf(context), recordIds: [...new Set(ids)] };
  },
  async send({ recordIds, ...place }, context) {
    const table = await openTable(context, place);
    return {
      output: await inTens(recordIds, (ten) =>
        table({ method: 'DELETE', query: ten.map((id) => ['records[]', id]) }),
      ),
    };
  },
});

export const writeRunners: NodeRunner[] = [
  createRunner,
  updateRunner,
  deleteRunner,
  createManyRunner,
  updateManyRunner,
  deleteManyRunner,
];
