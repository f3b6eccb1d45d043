import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { givenConnection } from '@/testing/given-connection';
import { graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { runFile } from '@/testing/memory';

const call = (url, services) =>
  runFile(single('http', { url, connection: services && 'It' }), {}, { services });

describe('a reply', () => {
  const ROWS = [{ warehouse_id: 7, name: 'Main warehouse north', kind: 'warehouse' }];
  const startEcho = () =>
    startTarget(({ url, headers }, response) =>
      sendJson(response, { rows: ROWS, ...(url.startsWith('/echo') && { url, headers }) }),
    );

  test.for([
    ['http.basic', { username: 'dock', password: 'warehouse' }, 'headers.authorization', 'Basic [secret]'],
    ['http.bearer', { token: 'warehouse' }, 'headers.authorization', 'Bearer [secret]'],
    ['http.header', { header: 'X-Key', value: 'warehouse' }, 'headers.x-key', '[secret]'],
    ['http.query', { parameter: 'key', value: 'warehouse' }, 'url', '/echo?key=[secret]'],
  ])('keeps its rows, and loses only an echo of what %s sent', async ([type, fields, path, shown]) => {
    await using target = await startEcho();
    const services = givenConnection(type, { ...fields, allowedHosts: [target.url] });
    const plain = await call(target.url, services);
    expect([plain.output.data, plain.steps.it.logs]).toEqual([{ rows: ROWS }, []]);

    const { output, steps } = await call(`${target.url}/echo`, services);
    expect(output.data.rows).toEqual(ROWS);
    expect(output.data).toHaveProperty(path.split('.'), shown);
    expect(steps.it.logs).toMatchObject([
      {
        level: 'warn',
        message: `The reply repeated what "It" signs in with. It was removed from the output, which has [secret] in its place at data.${path}.`,
      },
    ]);
  });

  test('may redirect to an address that happens to hold the password, but not to one with the token', async () => {
    await using other = await startEcho();
    await using target = await startTarget((_call, response) =>
      response.writeHead(302, { location: `${other.url}/warehouse-7/stock` }).end(),
    );
    const by = (type, fields) =>
      call(target.url, givenConnection(type, { ...fields, allowedHosts: [target.url] }));
    expect((await by('http.basic', { username: 'dock', password: 'warehouse-7' })).error).toBeNull();
    expect((await by('http.bearer', { token: 'warehouse-7' })).error.message).toContain('was not followed');
    expect(other.calls).toHaveLength(1);
  });
});

describe('OAuth2 client credentials', () => {
  async function startService() {
    const state = { issued: 0, revoked: 0 };
    const target = await startTarget(({ url, body, headers }, response) => {
      if (url !== '/token') {
        const isValid = Number(headers.authorization.split('-').at(-1)) > state.revoked;
        return sendJson(response, { saw: headers.authorization }, isValid ? 200 : 401);
      }
      if (new URLSearchParams(body).get('client_secret') !== 'right secret')
        return sendJson(response, { error: 'invalid_client' }, 401);
      state.issued += 1;
      return sendJson(response, { access_token: `the-access-token-${state.issued}`, expires_in: 3600 });
    });
    const connection = (clientSecret = 'right secret') =>
      givenConnection('http.oauth2', {
        tokenUrl: `${target.url}/token`,
        clientId: 'me',
        clientSecret,
        scope: 'a b',
        allowedHosts: [target.url],
      });
    return { ...target, state, connection };
  }

  test('one token serves many steps, is replaced after a 401, and is never recorded', async () => {
    await using service = await startService();
    const atOnce = () => Promise.all([1, 2, 3].map(() => call(service.url, service.connection())));
    const first = await atOnce();
    expect(service.state.issued).toBe(1);
    expect(service.calls[0].body).toMatch('grant_type=client_credentials&scope=a+b');
    service.state.revoked = 1;
    const runs = [...first, ...(await atOnce())];
    expect(service.state.issued).toBe(2);
    expect(runs.map(({ output }) => output.data.saw)).toEqual(Array(6).fill('Bearer [secret]'));

    service.state.revoked = 99;
    const { error, steps } = await call(service.url, service.connection());
    expect([error.code, service.state.issued]).toEqual(['HTTP_401', 3]);
    expect(JSON.stringify(steps)).not.toContain('access-token');
  });

  test("a wrong secret gets nobody else's token", async () => {
    await using service = await startService();
    await call(service.url, service.connection());
    expect((await call(service.url, service.connection('wrong secret'))).error.message).toMatch(
      'gave no token: invalid_client',
    );
  });
});

describe('certificates', () => {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-certificates-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  function issue(name, more) {
    const options = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=${name} -keyout ${name}.key -out ${name}.pem ${more}`;
    execFileSync('openssl', options.split(' '), { cwd: folder, stdio: 'ignore' });
    const [cert, key] = ['pem', 'key'].map((extension) =>
      readFileSync(join(folder, `${name}.${extension}`), 'utf8'),
    );
    return { cert, key };
  }
  const ca = issue('ca', '-nodes').cert;
  const own = issue('server', '-CA ca.pem -CAkey ca.key -nodes -addext subjectAltName=IP:127.0.0.1');
  const client = issue('client', '-CA ca.pem -CAkey ca.key -passout pass:open-sesame');

  async function startServer() {
    const server = createServer(
      { ...own, ca, requestCert: true, rejectUnauthorized: false },
      ({ socket }, response) =>
        sendJson(response, { caller: socket.authorized ? socket.getPeerCertificate().subject.CN : null }),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const url = `https://127.0.0.1:${server.address().port}`;
    const trust = { caCertificate: ca, allowedHosts: [url] };
    const withKey = (passphrase) =>
      givenConnection('http.certificate', {
        ...trust,
        certificate: client.cert,
        privateKey: client.key,
        passphrase,
      });
    return { url, trusting: givenConnection('http.ca', trust), withKey };
  }

  test('a private CA and a client certificate serve their own connection alone', async () => {
    const { url, trusting, withKey } = await startServer();
    const connections = { key: withKey('open-sesame'), trust: trusting };
    const open = (name) => connections[name].connections.open(name);
    const nodes = {
      a: ['http', { url, connection: 'key' }],
      b: ['http', { url, connection: 'trust' }],
      c: ['http', { url }],
    };
    const { steps, error } = await runFile(
      graph(nodes, ['start > a > b > c']),
      {},
      { services: { connections: { open } } },
    );
    expect([steps.a, steps.b].map(({ output }) => output.value.data.caller)).toEqual(['client', null]);
    expect(error).toMatchObject({ node: 'c', message: expect.stringContaining('certificate') });
  });

  test('a wrong passphrase is named', async () => {
    const { url, withKey } = await startServer();
    expect((await call(url, withKey('not this one'))).error.message).toMatch(
      'key and passphrase cannot be used together',
    );
  });
});
