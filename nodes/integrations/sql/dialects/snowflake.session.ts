import { createPrivateKey } from 'node:crypto';
import { promisify } from 'node:util';
import type { Bind, Column, ConnectionOptions, RowStatement } from 'snowflake-sdk';
import { rethrowAfter, unlessAborted } from '@/lib/abort';
import type { Json } from '@/lib/json';
import { LongNumber } from '@/lib/long-number';
import { StepError } from '@/model/errors';
import type { Parameter } from './bound-sql';
import type { SnowflakeFields } from './connections';
import { NO_ROWS, type RowSink, type Session, type SessionContext } from './dialect';
import { guardedDriver, movesFiles } from './snowflake.driver';
import { bytesValue, documentValue, exactNumber, floatValue, utcTime, wallTime } from './values';

interface DriverTime {
  getEpochSeconds(): number;
  getNanoSeconds(): number;
}

const CLOSE_TIMEOUT_MS = 5_000;
// The driver writes a time of day in this format, which usually has no fraction.
const SETTINGS = { MULTI_STATEMENT_COUNT: 1, TIME_OUTPUT_FORMAT: 'HH24:MI:SS.FF9' };

function timeText(time: DriverTime): string {
  return utcTime(new Date(time.getEpochSeconds() * 1000), time.getNanoSeconds());
}

function readValue(value: unknown, column: Column): Json {
  // A number that is fetched as text has this word for null.
  if (value === null || value === undefined || (column.isNumber() && value === 'NULL')) return null;
  if (column.getType() === 'real') return floatValue(Number(String(value).replace('inf', 'Infinity')));
  if (column.isNumber()) return exactNumber(String(value));
  if (column.isVariant()) return documentValue(String(value));
  if (column.isDate()) return timeText(value as DriverTime).slice(0, 10);
  if (column.isTime()) return wallTime(String(value));
  if (column.isTimestamp()) return timeText(value as DriverTime) + (column.isTimestampNtz() ? '' : 'Z');
  if (value instanceof Uint8Array) return bytesValue(value);
  return typeof value === 'object' ? JSON.parse(JSON.stringify(value)) : (value as Json);
}

function bindOf(value: Parameter): Bind {
  if (value instanceof LongNumber) return value.text;
  return value instanceof Uint8Array ? Buffer.from(value).toString('hex') : (value as Bind);
}

function credentialsOf({ password, privateKey, passphrase }: SnowflakeFields): Partial<ConnectionOptions> {
  if (!privateKey) return { password };
  try {
    const key = createPrivateKey({ key: privateKey, passphrase });
    return {
      authenticator: 'SNOWFLAKE_JWT',
      privateKey: String(key.export({ type: 'pkcs8', format: 'pem' })),
    };
  } catch {
    throw new StepError('CONNECTION', 'The private key cannot be read. Check it and its passphrase.');
  }
}

export async function connectToSnowflake({
  fields,
  network,
  signal,
}: SessionContext<SnowflakeFields>): Promise<Session> {
  const { account, username, database, schema, warehouse, role } = fields;
  const link = new AbortController();
  const connection = guardedDriver(network, link).createConnection({
    ...credentialsOf(fields),
    account,
    username,
    database,
    schema,
    warehouse,
    role,
    application: 'Millrace',
    // Past this many values the driver would upload them by a client of its own.
    arrayBindingThreshold: Number.MAX_SAFE_INTEGER,
    resultPrefetch: 1,
  });
  const connecting = promisify(connection.connect.bind(connection))();
  await unlessAborted(connecting, AbortSignal.any([signal, link.signal])).catch(
    rethrowAfter((error) => link.abort(error)),
  );

  let inFlight: RowStatement | undefined;
  async function execute(sqlText: string, values: Parameter[], sink: RowSink): Promise<number> {
    if (movesFiles(sqlText))
      throw new StepError('SQL', "PUT and GET are refused, as they reach Millrace's own files.");
    const statement = await new Promise<RowStatement>((resolve, reject) => {
      inFlight = connection.execute({
        sqlText,
        binds: values.map(bindOf),
        streamResult: true,
        rowMode: 'array',
        fetchAsString: ['Number'],
        parameters: { ...SETTINGS, ROWS_PER_RESULTSET: sink.maxRows ?? 0 },
        complete: (error, done) => (error ? reject(error) : resolve(done as RowStatement)),
      }) as RowStatement;
    });
    // A change is answered with a row of counts, which no other database calls a result.
    const changed = statement.getNumUpdatedRows() ?? -1;
    if (changed >= 0) return changed;
    const columns = statement.getColumns() ?? [];
    sink.columns(columns.map((column) => column.getName()));
    for await (const row of statement.streamRows())
      sink.row(columns.map((column, index) => readValue(row[index], column)));
    return statement.getNumRows();
  }
  const run: Session['run'] = (...statement) => unlessAborted(execute(...statement), link.signal);

  return {
    run,
    begin: () => run('BEGIN TRANSACTION', [], NO_ROWS),
    end: (outcome) => run(outcome, [], NO_ROWS),
    isAlive: () => !link.signal.aborted && connection.isUp(),
    cancel: async () => inFlight && unlessAborted(promisify(inFlight.cancel.bind(inFlight))(), link.signal),
    close: () =>
      unlessAborted(
        promisify(connection.destroy.bind(connection))(),
        AbortSignal.any([link.signal, AbortSignal.timeout(CLOSE_TIMEOUT_MS)]),
      ).finally(() => link.abort()),
  };
}
