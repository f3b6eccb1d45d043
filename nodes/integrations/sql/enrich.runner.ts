import { keysOf, withField } from '@/formats/field-path';
import type { Json } from '@/lib/json';
import { lookupResult } from '@/nodes/core/data/lookup-result';
import { openConnection } from '@/nodes/kit/connections/open';
import { inField } from '@/nodes/kit/in-field';
import { eachRecord } from '@/nodes/kit/records';
import { defineSender } from '@/nodes/kit/sender';
import { queryBinder } from './binding';
import { withDatabase } from './database';
import { dialectOf } from './dialects/by-type';
import { SQL_CONNECTIONS } from './dialects/connections';
import { enrichNode } from './enrich';
import { type FilledQuery, queryFiller, recordedText, recordedValues } from './fill-query';
import { type Lookup, lookUp } from './lookups';

export const enrichRunner = defineSender(enrichNode, {
  request({ config, input, evaluate }) {
    const fill = queryFiller(config);
    return eachRecord(input, 'input', (record) => ({ record, query: fill(evaluate.withInput(record)) }));
  },
  // An `if` can give records different queries, but mostly there is one.
  record: (all) => ({
    queries: Array.from(
      Map.groupBy(
        all.map(({ query }) => query),
        ({ text }) => text,
      ).values(),
      (alike) => ({ query: recordedText(alike[0] as FilledQuery), lookups: alike.map(recordedValues) }),
    ),
  }),
  async send(all, { config, input, services, signal }) {
    const connection = await openConnection(services, config.connection, SQL_CONNECTIONS);
    const bind = queryBinder(dialectOf(connection));
    const lookups = new Map<string, Lookup>();
    const asked = all.map(({ record, query }, index) => {
      const script = inField('input', () => bind(query), Array.isArray(input) ? index : undefined);
      const identity = JSON.stringify(script.map(({ sql }) => sql));
      const lookup = lookups.get(identity) ?? { script, rows: [] };
      lookups.set(identity, lookup);
      return { record, rows: lookup.rows };
    });
    const requests =
      lookups.size &&
      (await withDatabase({ connection, services, signal }, (database) =>
        lookUp(database, [...lookups.values()], config),
      ));

    const into = keysOf(config.into);
    const passed: Json[] = [];
    const rejected: Json[] = [];
    for (const { record, rows } of asked) {
      if (rows.length === 0 && config.onMiss === 'reject') rejected.push(record);
      else passed.push(withField(record, into, config.take === 'all' ? rows : (rows[0] ?? null)));
    }
    const matched = asked.filter(({ rows }) => rows.length > 0).length;
    const details = { matched, missed: asked.length - matched, requests };
    return lookupResult(input, passed, rejected, details);
  },
});
