import { createHash } from 'node:crypto';
import type { Document } from 'mongodb';
import type { Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import { grouped, LIMITS } from '@/model/limits';
import type { RequestContext } from '@/model/node-runner';
import { outputTooLarge } from '@/model/output-limit';
import { fillName, fillWholeNumber } from '@/nodes/kit/config-values';
import { viaConnector } from '@/nodes/kit/connections/connector';
import { inField } from '@/nodes/kit/in-field';
import { defineSender } from '@/nodes/kit/sender';
import { mongodb } from './connector';
import { FIND_LIMIT, FIND_SKIP, mongodbFindNode, mongodbInsertNode } from './definitions';
import { fromBson } from './from-bson';
import { toDocuments, toFilter } from './to-bson';

const ID_DIGITS = 24;

function collectionOf({ config, evaluate }: RequestContext<{ database: string; collection: string }>): {
  database: string;
  collection: string;
} {
  return {
    database: fillName('database', config.database, evaluate),
    collection: fillName('collection', config.collection, evaluate),
  };
}

const findRunner = defineSender(mongodbFindNode, {
  async request(context) {
    const { config, evaluate } = context;
    const { BSON } = await import('mongodb');
    return {
      ...collectionOf(context),
      filter: inField('filter', () => toFilter(BSON, config.filter, evaluate)),
      limit:
        config.limit === undefined ? undefined : fillWholeNumber('limit', config.limit, FIND_LIMIT, evaluate),
      skip: fillWholeNumber('skip', config.skip, FIND_SKIP, evaluate),
      sort: config.sort,
      fields: config.fields,
    };
  },
  record: fromBson,
  send: ({ database, collection, filter, limit, skip, sort, fields = [] }, context) =>
    viaConnector(context, mongodb, async ({ client }) => {
      const options = {
        limit,
        skip,
        sort: new Map(sort.map(({ field, desc }) => [field, desc ? -1 : 1] as const)),
        projection: Object.fromEntries(fields.map((field) => [field, 1])),
        useBigInt64: true,
        signal: context.signal,
      };
      const documents: Json[] = [];
      let size = 0;
      for await (const found of client.db(database).collection(collection).find(filter, options)) {
        const document = fromBson(found);
        size += JSON.stringify(document).length;
        if (size > LIMITS.stepOutputBytes) throw outputTooLarge();
        if (documents.length === LIMITS.listItems)
          throw new StepError(
            'TOO_LARGE',
            `More than ${grouped(LIMITS.listItems)} documents match. Narrow the filter, or set "limit".`,
          );
        documents.push(document);
      }
      return { output: { count: documents.length, documents } };
    }),
});

const insertRunner = defineSender(mongodbInsertNode, {
  async request(context) {
    const { config, evaluate, stepKey } = context;
    const { BSON } = await import('mongodb');
    const given = inField('document', () => toDocuments(BSON, config.document, evaluate));
    const idAt = (index: number): InstanceType<typeof BSON.ObjectId> =>
      new BSON.ObjectId(createHash('sha256').update(`${stepKey} ${index}`).digest('hex').slice(0, ID_DIGITS));
    const listed: Document[] = [given].flat();
    const documents = listed.map((document, index) => ({ ...document, _id: document._id ?? idAt(index) }));
    const madeIds = documents.flatMap(({ _id }, index) => (_id === listed[index]?._id ? [] : [_id]));
    return { ...collectionOf(context), documents, madeIds, isList: Array.isArray(given) };
  },
  record: ({ database, collection, documents }) => fromBson({ database, collection, documents }),
  async send({ database, collection, documents, madeIds, isList }, context) {
    await viaConnector(context, mongodb, async ({ client }) => {
      const target = client.db(database).collection(collection);
      const earlier = await target.find({ _id: { $in: madeIds } }, { projection: { _id: 1 } }).toArray();
      const stored = new Set(earlier.map(({ _id }) => String(_id)));
      const missing = documents.filter(({ _id }) => !stored.has(String(_id)));
      if (missing.length > 0) await target.insertMany(missing);
    });
    const ids = documents.map(({ _id }) => fromBson(_id));
    const output: Json = isList ? { insertedIds: ids, count: ids.length } : { insertedId: ids[0] ?? null };
    return { output };
  },
});

export const mongodbRunners = [findRunner, insertRunner];
