import { createHash } from 'node:crypto';
import type { Collection, Document, MongoClient } from 'mongodb';
import type { Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import { grouped, LIMITS } from '@/model/limits';
import { defineRunner, type RunnerContext } from '@/model/node-runner';
import { outputTooLarge } from '@/model/output-limit';
import { fillName, fillWholeNumber } from '@/nodes/kit/config-values';
import { viaConnector } from '@/nodes/kit/connections/connector';
import { inField } from '@/nodes/kit/in-field';
import { mongodb } from './connector';
import { FIND_LIMIT, FIND_SKIP, mongodbFindNode, mongodbInsertNode } from './definitions';
import { fromBson } from './from-bson';
import { toDocuments, toFilter } from './to-bson';

const ID_DIGITS = 24;

function collectionOf(
  client: MongoClient,
  { config, evaluate }: RunnerContext<{ database: string; collection: string }>,
): Collection {
  return client
    .db(fillName('database', config.database, evaluate))
    .collection(fillName('collection', config.collection, evaluate));
}

const findRunner = defineRunner(mongodbFindNode, async (context) => {
  const { config, evaluate, signal } = context;
  const { BSON } = await import('mongodb');
  const filter = inField('filter', () => toFilter(BSON, config.filter, evaluate));
  const options = {
    limit:
      config.limit === undefined ? undefined : fillWholeNumber('limit', config.limit, FIND_LIMIT, evaluate),
    skip: fillWholeNumber('skip', config.skip, FIND_SKIP, evaluate),
    sort: new Map(config.sort.map(({ field, desc }) => [field, desc ? -1 : 1] as const)),
    projection: Object.fromEntries((config.fields ?? []).map((field) => [field, 1])),
    useBigInt64: true,
    signal,
  };
  return viaConnector(context, mongodb, async ({ client }) => {
    const documents: Json[] = [];
    let size = 0;
    for await (const found of collectionOf(client, context).find(filter, options)) {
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
  });
});

const insertRunner = defineRunner(mongodbInsertNode, async (context) => {
  const { config, evaluate, stepKey } = context;
  const { BSON } = await import('mongodb');
  const given = inField('document', () => toDocuments(BSON, config.document, evaluate));
  const idAt = (index: number): InstanceType<typeof BSON.ObjectId> =>
    new BSON.ObjectId(createHash('sha256').update(`${stepKey} ${index}`).digest('hex').slice(0, ID_DIGITS));
  const listed: Document[] = [given].flat();
  const documents = listed.map((document, index) => ({ ...document, _id: document._id ?? idAt(index) }));

  await viaConnector(context, mongodb, async ({ client }) => {
    const collection = collectionOf(client, context);
    const madeIds = documents.flatMap(({ _id }, index) => (_id === listed[index]?._id ? [] : [_id]));
    const earlier = await collection.find({ _id: { $in: madeIds } }, { projection: { _id: 1 } }).toArray();
    const stored = new Set(earlier.map(({ _id }) => String(_id)));
    const missing = documents.filter(({ _id }) => !stored.has(String(_id)));
    if (missing.length > 0) await collection.insertMany(missing);
  });
  const ids = documents.map(({ _id }) => fromBson(_id));
  const output: Json = Array.isArray(given)
    ? { insertedIds: ids, count: ids.length }
    : { insertedId: ids[0] ?? null };
  return { output };
});

export const mongodbRunners = [findRunner, insertRunner];
