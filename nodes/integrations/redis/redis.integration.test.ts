import { Redis } from 'ioredis';
import { afterAll, expect, test } from 'vitest';
import { selfSigned } from '@/testing/certificate';
import { AWKWARD, connectorHarness } from '@/testing/connectors';
import { graph, single } from '@/testing/graph';
import { startLossyRelay } from '@/testing/lossy-relay';
import { freePort, scratchFolder, serverProcess } from '@/testing/server-process';

const folder = scratchFolder('redis');
const [port, tlsPort, password] = [await freePort(), await freePort(), 'a password for the cache'];
const { certificate, certificateFile, keyFile } = selfSigned(folder);
const settings = {
  bind: '127.0.0.1',
  port,
  dir: folder,
  requirepass: password,
  'tls-port': tlsPort,
  'tls-cert-file': certificateFile,
  'tls-key-file': keyFile,
  'tls-auth-clients': 'no',
};
const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
const server = await serverProcess('redis-server', args, { port });
const direct = new Redis({ host: '127.0.0.1', port, password, db: 2 }).on('error', () => {});
afterAll(() => direct.disconnect());

const { org, connect, tested, output, failure } = await connectorHarness();
const fields = { host: '127.0.0.1', port, password, database: 2 };
const connection = await connect('redis', fields);

test('Test tells a wrong password, database, address and certificate apart', async () => {
  expect(await tested('redis', fields)).toBe('Works: Redis answered, in database 2.');
  expect(await tested('redis', { ...fields, password: 'another one' })).toMatch(
    /^Fails: Redis refused: WRONGPASS/,
  );
  expect(await tested('redis', { ...fields, database: 99 })).toContain('DB index is out of range');
  expect(await tested('redis', { ...fields, host: '127.0.0.2' })).toContain('MILLRACE_ALLOW_HOSTS');

  const secure = { ...fields, host: 'localhost', port: tlsPort, tls: true };
  expect(await tested('redis', secure)).toMatch(/^Fails: .*self-signed/);
  expect(await tested('redis', { ...secure, caCertificate: certificate })).toMatch(/^Works/);
  expect(await tested('redis', { ...secure, caCertificate: certificate, host: '127.0.0.1' })).toMatch(
    /^Fails: .*altnames/,
  );
});

test('keys and values arrive as they are, and expire when told', async () => {
  const text = `${AWKWARD}\r\nFLUSHALL\r\n`;
  const config = { connection, key: 'name:{{ text }}', value: '{{ text }}', expirySeconds: '{{ ttl }}' };
  expect(await output('redis.set', config, { text, ttl: 5_000 })).toEqual({
    key: `name:${text}`,
    success: true,
  });
  expect(await direct.get(`name:${text}`)).toBe(text);
  expect(await direct.ttl(`name:${text}`)).toBeGreaterThan(4_000);
  expect(await output('redis.get', { connection, key: config.key }, { text })).toMatchObject({
    value: text,
    exists: true,
  });
  expect(await failure('redis.set', config, { text, ttl: 0 })).toMatch(
    /"expirySeconds": It must be a whole number/,
  );
});

test('long numbers are read and stored as numbers', async () => {
  const order = '{"id":7300000000000000123,"total":99999999999999.99}';
  await direct.set('long', order);
  const nodes = {
    get: ['redis.get', { connection, key: 'long', as: 'json' }],
    set: ['redis.set', { connection, key: 'copy', value: '{{ value }}' }],
  };
  await org.runOn('express', graph(nodes, ['start > get > set']), {});
  expect(await direct.get('copy')).toBe(order);
});

test('JSON goes there and back, and an empty text is not a missing key', async () => {
  await output('redis.set', { connection, key: 'order', value: '{{ $input }}' }, { qty: 0, sku: '007' });
  expect((await output('redis.get', { connection, key: 'order', as: 'json' })).value).toEqual({
    qty: 0,
    sku: '007',
  });
  await direct.set('empty', '');
  expect(await output('redis.get', { connection, key: 'empty' })).toEqual({
    key: 'empty',
    value: '',
    exists: true,
  });
  expect(await output('redis.get', { connection, key: 'none' })).toEqual({
    key: 'none',
    value: null,
    exists: false,
  });
});

test('only the first of two claims on a new key succeeds', async () => {
  const claim = (value) => output('redis.set', { connection, key: 'lock', value, when: 'absent' });
  expect([(await claim('first')).success, (await claim('second')).success]).toEqual([true, false]);
  expect(await direct.get('lock')).toBe('first');
});

test('a value of the wrong kind or size fails with its cause', async () => {
  await direct
    .multi()
    .rpush('list', 'a')
    .set('bytes', Buffer.from([0xc3, 0x28]))
    .setrange('large', 11_000_000, 'x')
    .exec();
  expect(await failure('redis.get', { connection, key: 'list' })).toMatch(/^Redis refused: WRONGTYPE/);
  expect(await failure('redis.get', { connection, key: 'bytes' })).toContain('"bytes" is not valid UTF-8');
  expect(await failure('redis.get', { connection, key: 'large' })).toContain('limit of 10 MB');
});

test.for([
  ['absent', 'OUTCOME_UNKNOWN'],
  ['always', undefined],
])('a value that is set when %s, and whose answer is lost, ends as %s', async ([when, code]) => {
  const lossy = await connect('redis', { ...fields, port: await startLossyRelay(port, /claimed/) });
  const config = { connection: lossy, key: when, value: 'claimed', when };
  expect((await org.runOn('express', single('redis.set', config, { retry: {} }))).error?.code).toBe(code);
});

test('a server that stalls times the step out, and one that restarts is found again', async () => {
  const config = { connection, key: 'after', value: 'x' };
  await direct.call('CLIENT', 'PAUSE', 600_000, 'WRITE');
  const { error } = await org.runOn('express', single('redis.set', config, { timeoutSeconds: 1 }));
  expect(error.code).toBe('TIMEOUT');
  await expect.poll(() => direct.info('clients')).toContain('blocked_clients:0');

  await output('redis.get', { connection, key: 'pooled' });
  await server.stop();
  expect(await failure('redis.set', config)).toBe(
    `Could not use Redis at 127.0.0.1:${port}: it refused the connection.`,
  );
  await server.start();
  expect(await output('redis.set', config)).toMatchObject({ success: true });
});
