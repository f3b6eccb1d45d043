import { generateKeyPairSync } from 'node:crypto';
import { afterAll, expect, test, vi } from 'vitest';
import { LongNumber } from '@/lib/long-number';
import { sendJson, startTarget } from '@/testing/http-target';
import { AWKWARD, onDatabase } from '@/testing/sql/harness';
import { withDatabase } from '../database';

// The real driver, against canned answers on loopback. It must not look for a cloud round it when it loads.
process.env.SNOWFLAKE_DISABLE_PLATFORM_DETECTION = 'true';

const SESSION = {
  token: 'session',
  masterToken: 'master',
  validityInSeconds: 3600,
  masterValidityInSeconds: 3600,
  sessionId: 1,
  parameters: [],
};

function resultOf(types, rowset, more = {}) {
  const rowtype = Object.entries(types).map(([name, type]) => ({
    name,
    type,
    scale: type.startsWith('time') ? 9 : 0,
  }));
  const counts = { total: rowset.length, returned: rowset.length };
  return {
    success: true,
    data: {
      queryId: 'q',
      statementTypeId: 0x1000,
      parameters: [
        { name: 'BINARY_OUTPUT_FORMAT', value: 'HEX' },
        { name: 'TIME_OUTPUT_FORMAT', value: 'HH24:MI:SS.FF9' },
      ],
      rowtype,
      rowset,
      version: 1,
      ...counts,
      ...more,
    },
  };
}

const answer = vi.fn(() => resultOf({ N: 'text' }, [['Snowflake 9']]));
const storage = await startTarget((_call, response) => response.end('["2"],["3"]'));
const service = await startTarget(({ url }, response) => {
  if (!url.startsWith('/queries/v1/query-request'))
    return sendJson(response, { success: true, data: SESSION });
  const reply = answer();
  if (reply) sendJson(response, reply);
});
afterAll(() => Promise.all([service, storage].map((each) => each[Symbol.asyncDispose]())));

const fields = {
  account: 'depot-test',
  username: 'clerk',
  password: 'k7#Vq-x9zW',
  database: 'DEPOT',
};
/** Sends to the stub all that is not for loopback already. */
const wrapNetwork = (network) => ({
  ...network,
  request({ url, ...request }) {
    const rerouted = url.hostname === '127.0.0.1' ? url : new URL(url.pathname + url.search, service.url);
    return network.request({
      ...request,
      url: rerouted,
      headers: { ...request.headers, 'x-meant-for': url.origin },
    });
  },
});
const db = onDatabase('snowflake', fields, { wrapNetwork });
const shut = onDatabase('snowflake', fields, {
  wrapNetwork,
  reserved: [{ host: '127.0.0.1', port: storage.port }],
});
const lastBody = (part) => JSON.parse(service.calls.findLast(({ url }) => url.includes(part)).body);

test('signs in by a key pair, which may have a passphrase', async () => {
  const { privateKey } = generateKeyPairSync('rsa', {
    modulusLength: 2048,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs8', format: 'pem', cipher: 'aes-256-cbc', passphrase: 'open up' },
  });
  expect(await db.test({ password: null, privateKey, passphrase: 'open up' })).toBe(
    'Signed in to Snowflake 9.',
  );
  expect(service.calls[0].headers['x-meant-for']).toBe('https://depot-test.snowflakecomputing.com');
  expect(lastBody('login-request').data).toMatchObject({
    AUTHENTICATOR: 'SNOWFLAKE_JWT',
    TOKEN: expect.any(String),
  });
  await expect(db.test({ privateKey, passphrase: 'wrong' })).rejects.toThrow(
    'The private key cannot be read',
  );
});

test('values are bound, and a change gives its count', async () => {
  answer.mockReturnValueOnce(
    resultOf({ 'number of rows deleted': 'fixed' }, [['2']], { statementTypeId: 0x3300 }),
  );
  const query = "DELETE FROM t WHERE doc:name = {{ name }} AND n IN {{ ids }} // it's";
  expect(await db.output('sql', { query, returns: 'affected' }, { name: AWKWARD, ids: [7] })).toEqual({
    affectedRows: 2,
  });
  expect(lastBody('query-request')).toMatchObject({
    sqlText: "DELETE FROM t WHERE doc:name =  ?  AND n  IN (?) // it's",
    bindings: { 1: { type: 'TEXT', value: AWKWARD }, 2: { type: 'FIXED', value: '7' } },
  });
});

test('numbers, times and documents are exact', async () => {
  const columns = {
    ID: ['fixed', '9007199254740993', '9007199254740993'],
    PRICE: ['fixed', '0.45', 0.45],
    NONE: ['fixed', null, null],
    WORD: ['text', 'NULL', 'NULL'],
    DUE: ['date', '20541', '2026-03-29'],
    SEEN: ['timestamp_ntz', '1774751400.123456789', '2026-03-29T02:30:00.123456789'],
    AT: ['timestamp_tz', '1774751400.000000000 1560', '2026-03-29T02:30:00Z'],
    CLOCK: ['time', '9000.500000000', '02:30:00.5'],
    DOC: ['variant', '{"id": 9007199254740993}', { id: new LongNumber('9007199254740993') }],
    LIST: ['array', '[1]', [1]],
    BYTES: ['binary', '0001FEFF', 'AAH+/w=='],
  };
  const part = (at) => Object.fromEntries(Object.entries(columns).map(([name, parts]) => [name, parts[at]]));
  answer.mockReturnValueOnce(resultOf(part(0), [Object.values(part(1))]));
  expect(await db.rows('SELECT * FROM t')).toEqual([part(2)]);
});

test('the rest of a result is downloaded through the guard', async () => {
  const chunks = [{ url: `${storage.url}/chunk`, rowCount: 2, uncompressedSize: 11 }];
  const inChunks = () =>
    resultOf({ N: 'fixed' }, [['1']], { chunks, chunkHeaders: {}, total: 3, returned: 3 });
  answer.mockImplementationOnce(inChunks).mockImplementationOnce(inChunks);
  expect([(await shut.failure('SELECT n FROM t')).code, storage.calls.length]).toEqual(['BLOCKED', 0]);
  expect(await db.rows('SELECT n FROM t')).toEqual([{ N: 1 }, { N: 2 }, { N: 3 }]);
});

test("a refusal is quoted, and no statement reaches Millrace's files", async () => {
  answer.mockReturnValueOnce({
    success: false,
    code: '002003',
    message: 'No such table.',
    data: { sqlState: '42S02' },
  });
  expect(await db.failure('SELECT * FROM t')).toMatchObject({
    code: 'SQL',
    message: 'Snowflake refused: No such table.',
  });
  expect((await db.failure(`put 'file://${import.meta.filename}' @~`)).message).toContain(
    'PUT and GET are refused',
  );
});

test('a cancellation is sent to the service', async () => {
  const controller = new AbortController();
  answer.mockImplementationOnce(() => controller.abort(new Error('Cancelled.')));
  const running = withDatabase(await db.access(controller.signal), (database) => database.run(['SELECT 1']));
  await expect(running).rejects.toThrow('Cancelled.');
  await expect.poll(() => service.urls().join()).toContain('abort-request');
});
