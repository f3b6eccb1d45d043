import { keysOf, withField } from '@/formats/field-path';
import type { Json } from '@/lib/json';
import { defineRunner } from '@/model/node-runner';
import { REJECT_PORT } from '@/nodes/core/data/lookup';
import { openConnection } from '@/nodes/kit/connections/open';
import { notFarTooLarge } from '@/nodes/kit/output-size';
import { eachRecord } from '@/nodes/kit/records';
import { queryBinder } from './binding';
import { withDatabase } from './database';
import { dialectOf } from './dialects/by-type';
import { SQL_CONNECTIONS } from './dialects/connections';
import { enrichNode } from './enrich';
import { type Lookup, lookUp } from './lookups';

export const enrichRunner = defineRunner(
  enrichNode,
  async ({ config, input, evaluate, services, signal }) => {
    const connection = await openConnection(services, config.connection, SQL_CONNECTIONS);
    const bind = queryBinder(config, dialectOf(connection));
    const lookups = new Map<string, Lookup>();
    const asked = eachRecord(input, 'input', (record) => {
      const script = bind(evaluate.withInput(record));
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

    if (!Array.isArray(input))
      return passed[0] ? { output: passed[0], details } : { output: input, port: REJECT_PORT, details };
    return {
      output: notFarTooLarge(passed),
      details,
      ...(rejected.length > 0 && { alsoSends: { [REJECT_PORT]: rejected } }),
    };
  },
);
