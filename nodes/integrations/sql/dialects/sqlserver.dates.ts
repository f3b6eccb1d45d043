import type { Json } from '@/lib/json';
import type { Parameter } from './bound-sql';
import { asIsoDate, dateParameterError, isLocalDate } from './date-parameters';

/** Runs a statement with these parameters, and gives its rows by the names of their columns. */
export type Ask = (text: string, values: Parameter[]) => Promise<Record<string, Json>[]>;

const DESCRIBE = 'EXEC sys.sp_describe_undeclared_parameters @tsql = @_1, @params = @_2';
const DATE_TYPE = /^(small)?date/i;

/** It is cast to text, or converted with a style, so the statement itself says how it is read. */
function isExplained(name: string, text: string): boolean {
  const asText = `CAST\\(\\s*${name}\\s+AS\\s+n?(var)?char\\b`;
  const withStyle = `CONVERT\\([\\w\\s()]+,\\s*${name}\\s*,\\s*\\d+\\s*\\)`;
  return new RegExp(`${asText}|${withStyle}`, 'i').test(text);
}

/**
 * The server would make 05.03.2027 the third of May. So such text is rewritten in ISO 8601, but only where the server
 * says that it will take it as a date. `typeOf` gives the type that a value is sent as.
 */
export async function withIsoDates(
  text: string,
  values: Parameter[],
  typeOf: (value: Parameter) => string,
  ask: Ask,
): Promise<Parameter[]> {
  if (!values.some(isLocalDate)) return values;
  const parameters = values.map((value, at) => {
    const name = `@_${at + 1}`;
    return { name, value, isInDoubt: isLocalDate(value) && !isExplained(name, text) };
  });
  const inDoubt = parameters.find(({ isInDoubt }) => isInDoubt);
  if (!inDoubt) return values;
  const declared = parameters.flatMap(({ name, value, isInDoubt }) =>
    isInDoubt ? [] : `${name} ${typeOf(value)}`,
  );
  const rows = await ask(DESCRIBE, [text, declared.join(', ')]).catch((error: unknown) => {
    if (!isBeyondDescribing(error)) throw error;
    throw dateParameterError(
      String(inDoubt.value),
      'may be a date, and SQL Server cannot tell from this statement. If it is text, cast it to nvarchar.',
    );
  });
  const dates = rows.filter((row) => DATE_TYPE.test(String(row.suggested_system_type_name)));
  return parameters.map(({ name, value }) =>
    dates.some((row) => row.name === name) ? String(asIsoDate(String(value))) : value,
  );
}

/** The numbers from 11500 are those of describing, as for a temporary table. Any other fault is the statement's own. */
function isBeyondDescribing(error: unknown): boolean {
  const [first] = error instanceof AggregateError ? error.errors : [error];
  return /^115\d\d$/.test(String((first as { number?: number }).number));
}
