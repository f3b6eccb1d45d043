import { inBatches } from '@/lib/batches';
import type { Json, JsonObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { BoundStatement } from './binding';
import type { Database } from './database';
import { joined, parameterCount, type Sql } from './dialects/bound-sql';
import type { RowSink } from './dialects/dialect';
import { distinctNames, recordOf, rowBudget } from './rows';
import { runScript } from './run-script';
import { isCompound } from './text/script';

/** One record's query, and the rows that it has found. */
export interface Lookup {
  script: BoundStatement[];
  rows: JsonObject[];
}

interface Options {
  take: 'first' | 'all';
  batchSize: number;
}

/** These do not keep their meaning in a subquery. */
const UNBATCHABLE_WORDS = ['order', 'for', 'into', 'option', 'lock'];

/** The query as it can stand in a union, if it can. */
function subqueryOf({ script: [only, ...others] }: Lookup): Sql | undefined {
  if (!only || others.length > 0 || isCompound(only.statement)) return undefined;
  const { words } = only.statement;
  const isPlain = words[0] === 'select' && !words.some((word) => UNBATCHABLE_WORDS.includes(word));
  return isPlain ? only.sql.filter((part) => part !== ';') : undefined;
}

// The server itself matches rows to records, so its collations and conversions hold as they do for one record.
function unionOf(batch: Lookup[]): Sql {
  const parts = batch.map((lookup, index) => [
    `SELECT ${index} AS millrace_record, found.* FROM (`,
    ...(subqueryOf(lookup) ?? []),
    '\n) found',
  ]);
  return joined(parts, ' UNION ALL ');
}

/** Fills in the rows of each lookup. Gives the number of requests that it took. */
export async function lookUp(
  database: Database,
  lookups: Lookup[],
  { take, batchSize }: Options,
): Promise<number> {
  const spend = rowBudget();
  let requests = 0;

  /** `tagged` is the number of leading columns that are ours. */
  function sinkFor(tagged: number, ownerOf: (values: Json[]) => Lookup | undefined): RowSink {
    let names: string[] = [];
    requests += 1;
    return {
      columns(given) {
        names = distinctNames(given.slice(tagged));
      },
      row(values) {
        const rows = ownerOf(values)?.rows;
        if (!rows || (take === 'first' && rows.length > 0)) return;
        const row = recordOf(names, values.slice(tagged));
        spend(row);
        rows.push(row);
      },
    };
  }

  /** A server may refuse in a union what it takes alone, such as two columns of one name. */
  async function ranTogether(batch: Lookup[]): Promise<boolean> {
    try {
      await database.run(
        unionOf(batch),
        sinkFor(1, ([index]) => batch[Number(index)]),
      );
      return true;
    } catch (error) {
      if (!(error instanceof StepError) || error.code !== 'SQL' || error.options.retryable) throw error;
      for (const { rows } of batch) rows.length = 0;
      return false;
    }
  }

  const batches = inBatches(lookups, {
    maxItems: batchSize,
    maxSize: database.dialect.limits.parameters,
    sizeOf: ({ script }) => parameterCount(script.flatMap(({ sql }) => sql)),
    // An `if` can give records different queries, whose columns need not agree.
    clashes: ({ script }, [first]) => script[0]?.statement !== first?.script[0]?.statement,
  });
  for (const batch of batches) {
    if (batch.length > 1 && batch.every(subqueryOf) && (await ranTogether(batch))) continue;
    for (const lookup of batch)
      await runScript(
        database,
        lookup.script,
        sinkFor(0, () => lookup),
      );
  }
  return requests;
}
