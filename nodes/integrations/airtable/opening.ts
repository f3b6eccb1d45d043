import { ValueError } from '@/expression/syntax/errors';
import { describe, type Json, type JsonObject } from '@/lib/json';
import type { RequestContext, SendContext } from '@/model/node-runner';
import { openConnection } from '@/nodes/kit/connections/open';
import { inField } from '@/nodes/kit/in-field';
import { type Airtable, type Call, call } from './api';
import { baseIdIn } from './bases';
import { AIRTABLE_CONNECTIONS } from './connections';

export async function openAirtable({
  config,
  services,
  signal,
  log,
}: SendContext<{ connection: string }>): Promise<Airtable> {
  return {
    connection: await openConnection(services, config.connection, AIRTABLE_CONNECTIONS),
    network: services.network,
    singletons: services.singletons,
    signal,
    onThrottled: (waitMs) =>
      log('warn', `Airtable has had too many requests. Waiting ${Math.ceil(waitMs / 1000)} s.`),
  };
}

export function baseOf({ config, evaluate }: RequestContext<{ base: string }>): string {
  return inField('base', () => baseIdIn(evaluate.text(config.base)));
}

/** Without this, an empty id would address the whole table. */
export function toRecordId(value: Json): string {
  const id = typeof value === 'string' ? value.trim() : '';
  if (/^rec[A-Za-z\d]+$/.test(id)) return id;
  throw new ValueError(`Expected the id of a record, which begins with "rec", but got ${describe(value)}.`);
}

export function recordIdOf({ config, evaluate }: RequestContext<{ recordId: string }>): string {
  return inField('recordId', () => toRecordId(evaluate.value(config.recordId)));
}

/** `below` is the rest of the path. */
export type TableCaller = (request: Omit<Call, 'path' | 'base'> & { below?: string }) => Promise<JsonObject>;

type Table = { base: string; table: string };

export function tableOf(context: RequestContext<Table>): Table {
  const base = baseOf(context);
  const table = inField('table', () => {
    const name = context.evaluate.text(context.config.table);
    if (/^\.{0,2}$/.test(name))
      throw new ValueError(`Expected a table's name or id, but got ${describe(name)}.`);
    return name;
  });
  return { base, table };
}

export async function openTable(
  context: SendContext<{ connection: string }>,
  { base, table }: Table,
): Promise<TableCaller> {
  const airtable = await openAirtable(context);
  return ({ below, ...request }) =>
    call(airtable, { ...request, base, path: [base, table, ...(below ? [below] : [])] });
}
