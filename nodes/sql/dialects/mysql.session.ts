import { once } from 'node:events';
import type { Duplex } from 'node:stream';
import { promisify } from 'node:util';
import type { Connection, ExecuteValues, FieldPacket, ResultSetHeader } from 'mysql2';
import type { Json } from '@/model/json';
import { plainDecimal } from '../../plain-decimal';
import type { Parameter } from '../bound-sql';
import type { ServerFields } from '../connections';
import { bytesValue, documentValue, exactNumber, singleFloatValue, wallTime } from '../values';
import type { Session, SessionContext } from './dialect';
import { tlsOptions } from './tls';

const SETTINGS = 'SET NAMES utf8mb4, autocommit = 1';

const TYPES = { FLOAT: 4, TIMESTAMP: 7, BIGINT: 8, TIME: 11, DATETIME: 12, BIT: 16, JSON: 245, DECIMAL: 246 };

function readValue(
  value: unknown,
  { columnType, extendedFormat }: FieldPacket & { extendedFormat?: string },
): Json {
  if (value === null) return null;
  if (extendedFormat === 'json') return documentValue(String(value));
  switch (columnType) {
    case TYPES.BIGINT:
    case TYPES.DECIMAL:
      return exactNumber(String(value));
    case TYPES.FLOAT:
      return singleFloatValue(Number(value));
    case TYPES.TIMESTAMP:
    case TYPES.DATETIME:
    case TYPES.TIME:
      return wallTime(String(value));
    case TYPES.JSON:
      return documentValue(String(value));
    case TYPES.BIT:
      return exactNumber(String(BigInt(`0x0${(value as Buffer).toString('hex')}`)));
    default:
      return value instanceof Uint8Array ? bytesValue(value) : (value as Json);
  }
}

async function signIn(
  { fields, network }: SessionContext<ServerFields>,
  signal: AbortSignal,
): Promise<Connection> {
  const { createConnection } = (await import('mysql2')).default;
  const { host, port, database, username, password } = fields;
  const socket = await network.dial({ host, port }, signal);
  // The driver names no host to TLS when it is an address, and the certificate would be checked against "localhost".
  Object.assign(socket, { _host: host });
  const tls = tlsOptions(fields);
  try {
    const connection = createConnection({
      stream: socket,
      host,
      port,
      database,
      user: username,
      password,
      ssl: tls && { ...tls, verifyIdentity: tls.rejectUnauthorized },
      charset: 'utf8mb4',
      // A server could otherwise ask for any of our files.
      flags: ['-LOCAL_FILES'],
      connectTimeout: 0,
      maxPreparedStatements: 16,
      rowsAsArray: true,
      dateStrings: true,
      jsonStrings: true,
      supportBigNumbers: true,
      bigNumberStrings: true,
      disableEval: true,
    });
    connection.on('error', () => socket.destroy());
    await once(connection, 'connect', { signal });
    return connection;
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

function streamOf(connection: Connection): Duplex {
  return (connection as unknown as { stream: Duplex }).stream;
}

export async function connectToMysql(context: SessionContext<ServerFields>): Promise<Session> {
  const { TypedParameter } = (await import('mysql2')).default;
  const connection = await signIn(context, context.signal);
  const stream = streamOf(connection).on('data', (chunk: Buffer) => context.received(chunk.length));
  const close = (): void => {
    connection.end();
    stream.end(() => stream.destroy());
  };
  const command = (text: string): Promise<unknown> => connection.promise().query(text);
  await command(SETTINGS).catch((error: unknown) => {
    close();
    throw error;
  });

  // The driver would send every number as a double, which does not compare exactly with a decimal.
  function typed(value: Parameter): unknown {
    if (typeof value !== 'number') return value;
    return Number.isSafeInteger(value)
      ? TypedParameter.BIGINT(value)
      : TypedParameter.NEWDECIMAL(plainDecimal(value));
  }

  return {
    run: (text, values, sink) =>
      new Promise((resolve, reject) => {
        let columns: FieldPacket[] = [];
        let count = 0;
        // A lost connection is reported here, and not to the statement.
        connection.once('error', reject);
        connection
          .execute(text, values.map(typed) as ExecuteValues)
          .on('fields', (fields?: FieldPacket[]) => {
            columns = fields ?? [];
            if (fields) sink.columns(fields.map(({ name }) => name));
          })
          .on('result', (result: unknown) => {
            count += Array.isArray(result) ? 1 : (result as ResultSetHeader).affectedRows;
            if (Array.isArray(result))
              sink.row(columns.map((column, index) => readValue(result[index], column)));
          })
          .on('error', reject)
          .on('end', () => {
            connection.off('error', reject);
            resolve(count);
          });
      }),
    begin: (access) => command(access === 'read' ? 'START TRANSACTION READ ONLY' : 'START TRANSACTION'),
    end: command,
    async reset() {
      await promisify(connection.reset.bind(connection))();
      await command(SETTINGS);
    },
    isAlive: () => stream.writable && !stream.readableEnded,
    async cancel(deadline) {
      const other = await signIn(context, deadline);
      await other
        .promise()
        .query(`KILL ${connection.threadId}`)
        .finally(() => other.end());
    },
    close,
  };
}
