import type { Client, QueryConfig } from 'pg';
import type { Json } from '@/lib/json';
import type { Parameter } from './bound-sql';
import { asIsoDate, isLocalDate } from './date-parameters';
import type { TypeCatalog } from './postgres.types';

/** `date`, `timestamp` and `timestamptz`. */
const DATE_TYPES = [1082, 1114, 1184];
const CAN_BE_PREPARED = /^(?:\s|\(|--.*\n|\/\*[^*]*\*\/)*(select|insert|update|delete|merge|values|with)\b/i;

async function parameterTypes(client: Client, text: string): Promise<number[]> {
  await client.query({ text: `PREPARE millrace_types AS ${text}`, queryMode: 'extended' } as QueryConfig);
  const { rows } = await client.query(
    "SELECT unnest(parameter_types)::oid AS id FROM pg_catalog.pg_prepared_statements WHERE name = 'millrace_types'",
  );
  await client.query('DEALLOCATE millrace_types');
  return rows.map(({ id }) => Number(id));
}

/**
 * The server goes by its DateStyle, which mostly makes 05.03.2027 the third of May. So such text is rewritten in
 * ISO 8601, but only where the server says that it will take it as a date.
 */
export async function withIsoDates(
  client: Client,
  catalog: TypeCatalog,
  text: string,
  values: Parameter[],
): Promise<(Parameter | Json)[]> {
  if (!values.some(isLocalDate) || !CAN_BE_PREPARED.test(text)) return values;
  const types = await parameterTypes(client, text);
  if (!types.every((id) => catalog.has(id))) await catalog.load(types);
  return values.map((value, at) =>
    isLocalDate(value) && DATE_TYPES.includes(catalog.innermost(types[at] ?? 0))
      ? asIsoDate(value as Json)
      : value,
  );
}
