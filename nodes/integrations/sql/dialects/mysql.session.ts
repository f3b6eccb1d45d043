import { once } from 'node:events';
import type { Duplex } from 'node:stream';
import { promisify } from 'node:util';
import type { Connection, ExecuteValues, FieldPacket, ResultSetHeader } from 'mysql2';
import { ValueError } from '@/expression/syntax/errors';
import { rethrowAfter } from '@/lib/abort';
import type { Json } from '@/lib/json';
import { isNumeric } from '@/lib/long-number';
import { messageOf } from '@/model/errors';
import { plainDecimal } from '@/nodes/kit/plain-decimal';
import type { Parameter } from './bound-sql';
import type { ServerFields } from './connections';
import { dateParameterError, isLocalDate } from './date-parameters';
import type { RowSink, Session, SessionContext } from './dialect';
import { readSessionZone, type WithOffset } from './mysql.zone';
import { tlsOptions } from './tls';
import { bytesValue, documentValue, exactNumber, singleFloatValue, wallTime } from './values';

const SETTINGS = 'SET NAMES utf8mb4, autocommit = 1';
const SETS_ZONE = /^\s*set\b.*\btime_zone\b/is;
const WRITES_ROWS = /^\s*(insert|update|delete|replace)\b/i;
const WITH_OFFSET = /^(\d{4}-\d\d-\d\d)[T ]([\d:.]+) ?(Z|[-+]\d\d(:?\d\d)?)$/;
/** How expressions write a date that has no time, which means that day on any clock. */
const WHOLE_DAY = /T00:00:00\.000Z$/;
const REFUSED_TIME = /ncorrect datetime value: '(([\d-]{10}T[\d:.]+)[-+]\d\d:\d\d)'/;
const INCOMPLETE_ROLLBACK = 1196;

const TYPES = { FLOAT: 4, TIMESTAMP: 7, BIGINT: 8, TIME: 11, DATETIME: 12, BIT: 16, JSON: 245, DECIMAL: 246 };

function readValue(
  value: unknown,
  { columnType, extendedFormat }: FieldPacket & { extendedFormat?: string },
  withOffset: WithOffset,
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
      return withOffset(wallTime(String(value)));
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
  const rowsOf = async (text: string): Promise<unknown[][]> =>
    ((await command(text)) as [unknown[][], unknown])[0];
  let withOffset = await command(SETTINGS)
    .then(() => readSessionZone(rowsOf))
    .catch(rethrowAfter(close));

  // The driver would send every number as a double, which does not compare exactly with a decimal.
  function typed(value: Parameter): unknown {
    if (!isNumeric(value)) return value;
    return typeof value === 'number' && Number.isSafeInteger(value)
      ? TypedParameter.BIGINT(value)
      : TypedParameter.NEWDECIMAL(plainDecimal(value));
  }

  const execute: Session['run'] = (text, values, sink) =>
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
            sink.row(columns.map((column, index) => readValue(result[index], column, withOffset)));
        })
        .on('error', reject)
        .on('end', () => {
          connection.off('error', reject);
          resolve(count);
        });
    });

  /** MariaDB refuses to store a TIMESTAMP with the offset that we gave it. Only that shows that the text is a time. */
  async function executeOnClock(text: string, values: Parameter[], sink: RowSink): Promise<number> {
    try {
      return await execute(text, values, sink);
    } catch (error) {
      const [, refused = '', onClock = ''] = REFUSED_TIME.exec(messageOf(error)) ?? [];
      if (!refused || !WRITES_ROWS.test(text) || !values.includes(refused) || withOffset(onClock) !== refused)
        throw error;
      // Only in this mode is a value refused after earlier rows have gone into a table that cannot roll back.
      const isLaterRow = !/ at row 1$/.test(messageOf(error));
      if (isLaterRow && String(await rowsOf('SELECT @@sql_mode')).includes('STRICT_ALL_TABLES')) throw error;
      return executeOnClock(
        text,
        values.map((value) => (value === refused ? onClock : value)),
        sink,
      );
    }
  }

  /** MariaDB reads a time without its offset, which is right only if that is the session's own. */
  function hasOtherOffset(value: Parameter): boolean {
    const [, day, time] = (typeof value === 'string' && WITH_OFFSET.exec(value)) || [];
    if (!day || WHOLE_DAY.test(String(value))) return false;
    const onClock = `${day}T${time}`;
    const read = withOffset(onClock);
    return Date.parse(read === onClock ? `${read}Z` : read) !== Date.parse(String(value));
  }

  /** Compared with a date, 05.03.2027 matches nothing and an offset is dropped, and the server only warns of either. */
  async function checkDatesWereRead(texts: Parameter[]): Promise<void> {
    const warnings = (await rowsOf('SHOW WARNINGS')).map(([, , message]) => String(message));
    const unread = texts.find((text) =>
      warnings.some((warning) => /date/i.test(warning) && warning.includes(`value: '${text}'`)),
    );
    if (!unread) return;
    if (isLocalDate(unread)) throw dateParameterError(String(unread), 'is no date to MySQL.');
    throw new ValueError(
      `The server would ignore the offset of "${unread}". Give the time without one, in the zone that the column is in, as in formatDate(time, "YYYY-MM-DD HH:mm:ss", "Europe/Berlin").`,
    );
  }

  let isInTransaction = false;
  const begin: Session['begin'] = (access) => {
    isInTransaction = true;
    return command(access === 'read' ? 'START TRANSACTION READ ONLY' : 'START TRANSACTION');
  };
  const end: Session['end'] = (outcome) => {
    isInTransaction = false;
    return command(outcome);
  };

  const run: Session['run'] = async (text, values, sink) => {
    const doubtful = values.filter((value) => isLocalDate(value) || hasOtherOffset(value));
    // The warning comes too late for a statement that commits by itself.
    if (doubtful.length > 0 && !isInTransaction && WRITES_ROWS.test(text)) {
      await begin('write');
      const count = await run(text, values, sink).catch(rethrowAfter(() => end('ROLLBACK').catch(close)));
      await end('COMMIT');
      return count;
    }
    const count = await executeOnClock(text, values, sink);
    if (doubtful.length > 0) await checkDatesWereRead(doubtful);
    if (SETS_ZONE.test(text)) withOffset = await readSessionZone(rowsOf);
    return count;
  };

  return {
    run,
    begin,
    end,
    wasRollbackIncomplete: async () =>
      (await rowsOf('SHOW WARNINGS')).some(([, code]) => code === INCOMPLETE_ROLLBACK),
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
