import { Connection } from 'tedious';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { AWKWARD, onDatabase } from '@/testing/sql/harness';
import { done, hex, littleEndian, oneRow, refusal, startTdsServer } from '@/testing/sql/tds-server';
import { withDatabase } from '../database';

const answer = vi.fn(() => done());
const server = await startTdsServer({ answer });
const gateway = await startTdsServer({ routeTo: server.port });
afterAll(() => [server, gateway].forEach(({ close }) => void close()));

const fields = {
  host: '127.0.0.1',
  port: gateway.port,
  database: 'depot',
  username: 'clerk',
  password: 'k7#Vq-x9zW',
  tls: 'off',
};
const db = onDatabase('sqlserver', fields);
const shut = onDatabase('sqlserver', fields, { reserved: [{ host: '127.0.0.1', port: server.port }] });
const run = async (signal?) =>
  withDatabase(await db.access(signal), (database) => database.run(['SELECT 1']));

test('values go to the driver as typed parameters, and the session is reset after them', async () => {
  const sent = vi.spyOn(Connection.prototype, 'execSql');
  onTestFinished(() => sent.mockRestore());
  const input = { name: AWKWARD, price: 19.99, ids: [1, 2 ** 40], open: true };
  await db.rows(
    "UPDATE [it's :a] SET a = '{{ name }}', b = {{ price }}, c = @own WHERE d IN ({{ ids }}) AND e = @open",
    input,
    { open: '{{ open }}' },
  );
  const [[{ sqlTextOrProcedure, parameters }]] = sent.mock.calls;
  expect(sqlTextOrProcedure.replace(/ +/g, ' ').trim()).toBe(
    "UPDATE [it's :a] SET a = @_1 , b = CAST(@_2 AS decimal(4, 2)) , c = @own WHERE d IN (@_3, @_4) AND e = @_5",
  );
  expect(parameters.map(({ type, value }) => `${type.name} ${value}`)).toEqual([
    `NVarChar ${AWKWARD}`,
    'NVarChar 19.99',
    'Int 1',
    'BigInt 1099511627776',
    'Bit true',
  ]);
  expect(server.received.at(-1)).toEqual({ kind: 'batch', resets: true });
});

describe('a parameter such as 05.03.2027', () => {
  const text = (value) => ['e7 0001 0904d00034', Buffer.from(value, 'utf16le'), 2];
  const takenAs = (type) => oneRow({ name: text('@_2'), suggested_system_type_name: text(type) });
  const QUERY = 'SELECT * FROM days WHERE id = {{ id }} AND due = {{ due }}';
  async function sentFor(query, due) {
    using sent = vi.spyOn(Connection.prototype, 'execSql');
    await db.rows(query, { id: 7, due });
    return sent.mock.calls.map(([{ parameters }]) => parameters[1].value);
  }

  test.for([
    ['datetime2(7)', '2027-03-05'],
    ['nvarchar(20)', '05.03.2027'],
  ])('that the server takes as %s is sent as %s', async ([type, value]) => {
    answer.mockReturnValueOnce(takenAs(type));
    expect(await sentFor(QUERY, '05.03.2027')).toEqual(['@_1 Int', value]);
  });

  test.for(['CONVERT(date, {{ due }}, 104)', 'CAST({{ due }} AS nvarchar(10))'])(
    'is left alone in %s',
    async (use) => {
      expect(await sentFor(`SELECT {{ id }}, ${use}`, '05.03.2027')).toEqual(['05.03.2027']);
    },
  );

  test.for([
    ['05/03/2027', takenAs('date')],
    [
      '05.03.2027',
      refusal(11525, 'The metadata could not be determined because a statement uses a temp table.'),
    ],
  ])('fails where %s cannot be told', async ([due, reply]) => {
    answer.mockReturnValueOnce(reply);
    expect((await db.failure(QUERY, { id: 7, due })).message).toContain('parseDate');
  });
});

test('decimals, money, long integers and times are exact', async () => {
  const day = littleEndian(Date.parse('2026-03-29') / 864e5 + 719_162, 3);
  const time = littleEndian(90_001_234_567, 5);
  answer.mockReturnValueOnce(
    oneRow({
      long: ['6a 11 26 0a', Buffer.concat([hex('00'), littleEndian(123456789012345678900123456789n, 16)])],
      short: ['6c 05 05 02', Buffer.concat([hex('01'), littleEndian(1_990, 4)])],
      none: ['6c 05 05 02', hex('')],
      money: ['6e 08', hex('ffffff7f ffffffff')],
      id: ['26 08', littleEndian(9007199254740993n, 8)],
      count: ['26 08', littleEndian(3, 8)],
      due: ['28', day],
      seen: ['2a 07', Buffer.concat([time, day])],
      at: ['2b 07', Buffer.concat([time, day, littleEndian(120, 2)])],
    }),
  );
  expect(await db.rows('SELECT 1')).toEqual([
    {
      long: '-12345678901234567890.0123456789',
      short: 19.9,
      none: null,
      money: '922337203685477.5807',
      id: '9007199254740993',
      count: 3,
      due: '2026-03-29',
      seen: '2026-03-29T02:30:00.1234567',
      at: '2026-03-29T02:30:00.1234567Z',
    },
  ]);
});

test.each([
  [1205, 'SQL', true],
  [2627, 'SQL_CONSTRAINT', false],
  [208, 'SQL', false],
])('error %i is %s, and whether a retry can help is %s', async (number, code, retryable) => {
  answer.mockReturnValueOnce(refusal(number, 'No.'));
  await expect(run()).rejects.toMatchObject({
    code,
    message: 'SQL Server refused: No.',
    options: { retryable },
  });
});

test('a cancellation is sent to the server', async () => {
  const controller = new AbortController();
  answer.mockImplementationOnce(() => controller.abort(new Error('Cancelled.')));
  await expect(run(controller.signal)).rejects.toThrow('Cancelled.');
  await expect.poll(() => server.received.map(({ kind }) => kind)).toContain('attention');
});

test('the address to which a gateway routes it passes the guard too', async () => {
  const before = server.received.length;
  await expect(shut.test()).rejects.toMatchObject({ code: 'BLOCKED' });
  expect(server.received).toHaveLength(before);
});
