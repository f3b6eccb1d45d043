import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { AWKWARD, onDatabase } from '@/testing/sql/harness';
import { withDatabase } from '../database';
import { driverInternal } from './driver-internals';
import { loadOracleDriver } from './oracle.driver';

async function listen(onSocket) {
  const server = createServer((socket) => onSocket(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterAll(() => void server.close());
  return server.address().port;
}

// A listener that redirects, as a cluster's does, to an instance that hangs up.
const reached = vi.fn((socket) => socket.destroy());
const instancePort = await listen(reached);
const port = await listen((socket) =>
  socket.once('data', () => {
    const address = Buffer.from(`(ADDRESS=(PROTOCOL=TCP)(HOST=127.0.0.1)(PORT=${instancePort}))`);
    socket.write(
      Buffer.concat([Buffer.from([0, address.length + 10, 0, 0, 5, 0, 0, 0, 0, address.length]), address]),
    );
  }),
);

const driver = await loadOracleDriver();
const fields = {
  host: '127.0.0.1',
  port,
  service: 'DEPOT',
  username: 'clerk',
  password: 'k7#Vq-x9zW',
  tls: 'off',
};
const db = onDatabase('oracle', fields);
const shut = onDatabase('oracle', fields, { reserved: [{ host: '127.0.0.1', port: instancePort }] });

/** Stands in for the driver's connection until the test ends. */
function connectionThat(answer) {
  let isHealthy = true;
  const connection = {
    execute: vi.fn(async (text) => (/^(ALTER SESSION|SET)/.test(text) ? {} : answer())),
    ...Object.fromEntries(
      ['commit', 'rollback', 'break', 'close'].map((name) => [name, vi.fn(async () => {})]),
    ),
    isHealthy: () => isHealthy,
  };
  const spy = vi.spyOn(driver, 'getConnection').mockResolvedValue(connection);
  retire = () => {
    isHealthy = false;
    spy.mockRestore();
  };
  return connection;
}
let retire = () => {};
afterEach(() => retire());

function resultOf(columns) {
  const rows = [Object.values(columns).map(([, value]) => value)];
  const metaData = Object.entries(columns).map(([name, [dbTypeName]]) => ({ name, dbTypeName }));
  return { resultSet: { metaData, getRow: async () => rows.shift(), close: async () => {} } };
}

test("a listener's redirect is followed only where the guard allows", async () => {
  await expect(shut.test()).rejects.toMatchObject({ code: 'BLOCKED' });
  expect(reached).not.toHaveBeenCalled();
  await expect(db.test()).rejects.toMatchObject({ code: 'CONNECTION', options: { retryable: true } });
  expect(reached).toHaveBeenCalledOnce();
});

test('values are bound; a statement loses its semicolon, and a block keeps it', async () => {
  const { execute } = connectionThat(() => ({ rowsAffected: 2 }));
  const query = "UPDATE t SET a = q'[it's :x]', b = {{ name }};\nBEGIN ship(:open); END;";
  const config = { query, parameters: { open: true }, returns: 'affected' };
  expect(await db.output('sql', config, { name: AWKWARD })).toEqual({ affectedRows: 4 });
  expect(
    execute.mock.calls.slice(1).map(([text, binds, { autoCommit }]) => [text.trim(), binds, autoCommit]),
  ).toEqual([
    ["UPDATE t SET a = q'[it's :x]', b =  :p1", { p1: AWKWARD }, false],
    ['BEGIN ship( :p1 ); END;', { p1: 1 }, false],
  ]);
});

test('numbers are exact, and a time that our own clocks skip is not moved', async () => {
  vi.stubEnv('TZ', 'Europe/Berlin');
  const { BaseBuffer } = driverInternal('oracledb/lib/impl/datahandlers/buffer.js');
  const stored = Buffer.from([120, 126, 3, 29, 3, 31, 1, 0x07, 0x5b, 0xcd, 0x15]);
  const read = (isZoneless) => new BaseBuffer().parseOracleDate(stored, isZoneless);
  const [zoneless, zoned] = [read(true), read(false)];
  vi.unstubAllEnvs();
  const { execute } = connectionThat(() =>
    resultOf({
      ID: ['NUMBER', '9007199254740993'],
      PRICE: ['NUMBER', '0.45'],
      CODE: ['VARCHAR2', '00123'],
      SEEN: ['TIMESTAMP', zoneless],
      AT: ['TIMESTAMP WITH TIME ZONE', zoned],
      NOTE: ['CLOB', { length: 2, getData: async () => 'Hi' }],
    }),
  );
  expect(await db.rows('SELECT * FROM t')).toEqual([
    {
      ID: '9007199254740993',
      PRICE: 0.45,
      CODE: '00123',
      SEEN: '2026-03-29T02:30:00.123456789',
      AT: '2026-03-29T02:30:00.123456789Z',
      NOTE: 'Hi',
    },
  ]);
  expect(execute.mock.lastCall[2].fetchTypeHandler({ dbType: driver.DB_TYPE_NUMBER })).toEqual({
    type: driver.STRING,
  });
});

test('the console reads in a read-only transaction, which is never committed', async () => {
  const { execute, commit, rollback } = connectionThat(() => resultOf({ N: ['NUMBER', '1'] }));
  expect((await db.read('SELECT 1 AS n FROM dual')).rows).toEqual([[1]]);
  expect(execute.mock.calls[1]).toEqual(['SET TRANSACTION READ ONLY']);
  expect([commit.mock.calls.length, rollback.mock.calls.length > 0]).toEqual([0, true]);
});

test('a deadlock is worth a retry, and a cancellation breaks off the statement', async () => {
  const controller = new AbortController();
  const answer = vi
    .fn()
    .mockRejectedValueOnce(Object.assign(new Error('ORA-00060: deadlock'), { code: 'ORA-00060' }));
  answer.mockImplementationOnce(() => new Promise(() => controller.abort(new Error('Cancelled.'))));
  const connection = connectionThat(answer);
  const run = async () =>
    withDatabase(await db.access(controller.signal), (database) => database.run(['DELETE FROM t']));
  await expect(run()).rejects.toMatchObject({ code: 'SQL', options: { retryable: true } });
  await expect(run()).rejects.toThrow('Cancelled.');
  await expect.poll(() => connection.close).toHaveBeenCalled();
  expect(connection.break).toHaveBeenCalledBefore(connection.close);
});
