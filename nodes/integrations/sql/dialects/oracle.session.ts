import type { Socket } from 'node:net';
import type { BindParameters, Connection, Lob, Metadata, ResultSet } from 'oracledb';
import { rethrowAfter, unlessAborted } from '@/lib/abort';
import type { Json } from '@/lib/json';
import { LongNumber } from '@/lib/long-number';
import { LIMITS } from '@/model/limits';
import type { Endpoint } from '@/model/network';
import { outputTooLarge } from '@/model/output-limit';
import type { OracleFields } from './connections';
import type { RowSink, Session, SessionContext } from './dialect';
import { dialling, loadOracleDriver, storedTimes } from './oracle.driver';
import { bytesValue, exactNumber, floatValue } from './values';

// So that ISO 8601 text is taken as a date, and a point as the decimal mark.
const SETTINGS = `ALTER SESSION SET NLS_NUMERIC_CHARACTERS = '.,' NLS_DATE_FORMAT = 'YYYY-MM-DD"T"HH24:MI:SS'
  NLS_TIMESTAMP_FORMAT = 'YYYY-MM-DD"T"HH24:MI:SS.FF' NLS_TIMESTAMP_TZ_FORMAT = 'YYYY-MM-DD"T"HH24:MI:SS.FFTZH:TZM'`;
const ROWS_A_FETCH = 100;

function isLob(value: object): value is Lob {
  return 'getData' in value && typeof value.getData === 'function';
}

async function readValue(value: unknown, column: Metadata<unknown>): Promise<Json> {
  if (value === null || value === undefined) return null;
  if (typeof value === 'number') return floatValue(value);
  if (typeof value !== 'object')
    return column.dbTypeName === 'NUMBER' ? exactNumber(String(value)) : (value as Json);
  if (value instanceof Date) return storedTimes.get(value) ?? value.toISOString();
  if (value instanceof Uint8Array) return bytesValue(value);
  if (!isLob(value)) return JSON.parse(JSON.stringify(value));
  if (value.length > LIMITS.stepOutputBytes) throw outputTooLarge();
  return readValue((await value.getData()) ?? '', column);
}

async function readAll(results: ResultSet<unknown[]>, sink: RowSink): Promise<number> {
  const columns = results.metaData as Metadata<unknown>[];
  sink.columns(columns.map(({ name }) => name));
  let count = 0;
  for (let row = await results.getRow(); row; row = await results.getRow(), count += 1) {
    const values: Json[] = [];
    for (const [index, column] of columns.entries()) values.push(await readValue(row[index], column));
    sink.row(values);
  }
  await results.close();
  return count;
}

export async function connectToOracle({
  fields,
  network,
  signal,
}: SessionContext<OracleFields>): Promise<Session> {
  const driver = await loadOracleDriver();
  const { host, port, service, username, password, tls, wallet, walletPassword } = fields;
  const sockets: Socket[] = [];
  const hangUp = (): void => {
    for (const socket of sockets) socket.destroy();
  };
  // The driver would put the guard's refusal in words of its own, and call it passing.
  const refusal = new AbortController();
  async function dial(endpoint: Endpoint): Promise<Socket> {
    const socket = await network.dial(endpoint, signal).catch(rethrowAfter((error) => refusal.abort(error)));
    sockets.push(socket);
    return socket;
  }
  async function signIn(): Promise<Connection> {
    const address = `(ADDRESS=(PROTOCOL=${tls === 'off' ? 'TCP' : 'TCPS'})(HOST=${host})(PORT=${port}))`;
    const opened = await driver.getConnection({
      connectString: `(DESCRIPTION=${address}(CONNECT_DATA=(SERVICE_NAME=${service})))`,
      user: username,
      password,
      walletContent: wallet,
      walletPassword,
      sslServerDNMatch: true,
    });
    await opened.execute(SETTINGS);
    return opened;
  }
  await network.resolve({ host, port });
  const connection = await unlessAborted(
    dialling.run(dial, signIn),
    AbortSignal.any([signal, refusal.signal]),
  ).catch(rethrowAfter(hangUp));

  let isInTransaction = false;
  return {
    async run(text, values, sink) {
      const binds = values.map((value, index) => [
        `p${index + 1}`,
        typeof value === 'boolean' ? Number(value) : value instanceof LongNumber ? value.text : value,
      ]);
      const { resultSet, rowsAffected = 0 } = await connection.execute<unknown[]>(
        text,
        Object.fromEntries(binds) as BindParameters,
        {
          autoCommit: !isInTransaction,
          resultSet: true,
          outFormat: driver.OUT_FORMAT_ARRAY,
          fetchArraySize: ROWS_A_FETCH,
          fetchTypeHandler: ({ dbType }) =>
            dbType === driver.DB_TYPE_NUMBER ? { type: driver.STRING } : undefined,
        },
      );
      return resultSet ? readAll(resultSet, sink) : rowsAffected;
    },
    async begin(access) {
      isInTransaction = true;
      if (access === 'read') await connection.execute('SET TRANSACTION READ ONLY');
    },
    end(outcome) {
      isInTransaction = false;
      return outcome === 'COMMIT' ? connection.commit() : connection.rollback();
    },
    // SELECT … FOR UPDATE is not committed by itself, and would keep its locks.
    reset: () => connection.rollback(),
    isAlive: () => connection.isHealthy(),
    cancel: () => connection.break(),
    close: () => unlessAborted(connection.close(), AbortSignal.timeout(5_000)).finally(hangUp),
  };
}
