import { brotliCompressSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readNumber } from '@/lib/long-number';
import { single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { runFile } from '@/testing/memory';

const call = (config, input, settings, options) => runFile(single('http', config, settings), input, options);
const replying = (status, headers, body) =>
  startTarget((_call, response) => response.writeHead(status, headers).end(body));
const TRICKY = 'a/b?c=d&e "f" <ü>';

describe('the request', () => {
  test('values stay values in the path and the query', async () => {
    await using target = await startTarget();
    await call({ url: '{{ base }}/items/{{ text }}?q={{ text }}' }, { base: target.url, text: TRICKY });
    expect(target.urls()).toEqual([`/items/${encodeURIComponent(TRICKY)}?q=${encodeURIComponent(TRICKY)}`]);
  });

  test('a list in the query repeats its key', async () => {
    await using target = await startTarget();
    await call({ url: `${target.url}/stock?sku={{ skus }}` }, { skus: ['A1', 'B2'] });
    expect(target.urls()).toEqual(['/stock?sku=A1&sku=B2']);
  });

  test.for([
    ['an object', { note: '{{ text }}' }, undefined, 'application/json', JSON.stringify({ note: TRICKY })],
    [
      'JSON as text',
      '{"note": "{{ text }}", "n": {{ 1 + 1 }}}',
      undefined,
      'application/json',
      JSON.stringify({ note: TRICKY, n: 2 }),
    ],
    ['text', '[note] {{ text }}', undefined, 'text/plain; charset=utf-8', `[note] ${TRICKY}`],
    [
      'a form',
      { a: ['{{ text }}', 2] },
      'application/x-www-form-urlencoded',
      undefined,
      `${new URLSearchParams({ a: TRICKY })}&a=2`,
    ],
    ['XML', '<n>{{ text }}</n>', 'text/xml', undefined, '<n>a/b?c=d&amp;e &quot;f&quot; &lt;ü&gt;</n>'],
  ])('a body that is %s', async ([, body, declared, chosen, sent]) => {
    await using target = await startTarget();
    await call(
      { url: target.url, method: 'post', body, headers: { 'Content-Type': declared } },
      { text: TRICKY },
    );
    expect(target.calls).toMatchObject([
      { method: 'POST', body: sent, headers: { 'content-type': declared ?? chosen } },
    ]);
  });

  test.for([
    [{ headers: { 'X-Note': '{{ text }}' } }, 'a\r\nX-Admin: 1', /"headers.X-Note".*line break/],
    [{ path: '/orders/{{ text }}/lines' }, '..', /cannot go into a URL's path/],
    [{ url: '{{ text }}' }, 'ftp://127.0.0.1/list', /is not an http or https URL/],
  ])('%j refuses %j', async ([{ path = '', ...config }, text, message]) => {
    await using target = await startTarget();
    expect((await call({ url: target.url + path, ...config }, { text })).error.message).toMatch(message);
    expect(target.calls).toEqual([]);
  });
});

describe('the reply', () => {
  test.for([
    [
      'gzip',
      200,
      { 'content-encoding': 'gzip', 'content-type': 'application/json' },
      gzipSync('{"id":9223372036854775807}'),
      { id: readNumber('9223372036854775807') },
    ],
    ['brotli without a type', 200, { 'content-encoding': 'br' }, brotliCompressSync('[1]'), [1]],
    [
      'a legacy charset',
      200,
      { 'content-type': 'text/plain; charset=ISO-8859-1' },
      Buffer.from('Müller', 'latin1'),
      'Müller',
    ],
    ['nothing', 204, { 'content-type': 'application/json' }, undefined, null],
  ])('%s is read', async ([, status, headers, body, data]) => {
    await using target = await replying(status, headers, body);
    const { output } = await call({ url: target.url });
    expect([output.status, output.data]).toEqual([status, data]);
  });

  test.for([
    ['as sent', {}, Buffer.alloc(11 * 2 ** 20)],
    ['once decompressed', { 'content-encoding': 'gzip' }, gzipSync(Buffer.alloc(11 * 2 ** 20))],
  ])('one over 10 MB %s is refused', async ([, headers, body]) => {
    await using target = await replying(200, headers, body);
    expect((await call({ url: target.url })).error).toMatchObject({
      code: 'TOO_LARGE',
      message: expect.stringContaining('10 MB'),
    });
  });

  test('an unexpected status fails with what the server said but not the query, and a 4xx is not retried', async () => {
    await using target = await replying(404, {}, 'No such order');
    const { error } = await call({ url: `${target.url}/orders?key=hush` }, {}, { retry: {} });
    expect(error).toEqual({
      node: 'it',
      code: 'HTTP_404',
      message: `GET ${target.url}/orders answered 404 Not Found: No such order`,
    });
    expect(target.calls).toHaveLength(1);
    expect((await call({ url: target.url, expectedStatusCodes: [404] })).output.statusText).toBe('Not Found');
  });
});

describe('any status', () => {
  test.for([
    [404, '{"reason":"gone"}', { reason: 'gone' }],
    [502, '<h1>Bad gateway</h1>', '<h1>Bad gateway</h1>'],
  ])('makes a %i the output, whatever its body', async ([status, body, data]) => {
    await using target = await replying(status, { 'content-type': 'application/json' }, body);
    expect((await call({ url: target.url, expectedStatusCodes: 'any' })).output).toMatchObject({
      status,
      data,
    });
  });

  test('still follows redirects', async () => {
    await using other = await replying(409, {}, 'Taken');
    await using target = await replying(302, { location: other.url });
    expect((await call({ url: target.url, expectedStatusCodes: 'any' })).output.data).toBe('Taken');
  });
});

describe('retries', () => {
  test('back off by the multiplier, up to the longest delay', async () => {
    await using target = await replying(500, {}, '');
    const retry = { maxAttempts: 5, initialDelayMs: 1000, multiplier: 3, maxDelayMs: 10_000, jitter: 0 };
    expect((await call({ url: target.url }, {}, { retry })).elapsedMs).toBe(1000 + 3000 + 9000 + 10_000);
  });

  test('obey Retry-After, and a later success clears the error', async () => {
    await using target = await startTarget((_call, response, calls) =>
      calls.length > 1 ? sendJson(response, 1) : response.writeHead(429, { 'retry-after': '90' }).end(),
    );
    expect(await call({ url: target.url }, {}, { retry: {} })).toMatchObject({
      elapsedMs: 90_000,
      steps: { it: { attempts: 2, error: null } },
    });
  });
});

describe('redirects', () => {
  test('credentials follow on the same origin only', async () => {
    await using other = await startTarget();
    await using target = await startTarget(({ url }, response) =>
      response.writeHead(307, { location: url === '/a' ? '/b' : other.url }).end(),
    );
    await call({
      url: `${target.url}/a`,
      method: 'PUT',
      body: { n: 1 },
      headers: { Authorization: 'Bearer hush', 'X-Tenant-Pass': 'hush' },
    });
    expect(target.calls[1].headers).toMatchObject({ authorization: 'Bearer hush', 'x-tenant-pass': 'hush' });
    expect(other.calls).toMatchObject([{ method: 'PUT', body: '{"n":1}' }]);
    expect(JSON.stringify(other.calls)).not.toContain('hush');
  });

  test.for([
    [301, 'http://HOST/orders/'],
    [301, 'https://HOST/orders'],
    [302, 'https://HOST/orders'],
  ])('a POST that %i moves to %s fails, rather than be lost', async ([status, location]) => {
    await using target = await startTarget(({ headers }, response) =>
      response.writeHead(status, { location: location.replace('HOST', headers.host) }).end(),
    );
    const { error } = await call({ url: `${target.url}/orders`, method: 'POST', body: { n: 1 } });
    expect(error.message).toMatch(`moved to ${location.replace('HOST', `127.0.0.1:${target.port}`)},`);
    expect(target.calls).toHaveLength(1);
  });

  test('a POST that was handled leads to a GET', async () => {
    await using target = await startTarget(({ method }, response) =>
      response.writeHead(method === 'POST' ? 302 : 200, { location: '/orders/' }).end(),
    );
    await call({ url: `${target.url}/orders`, method: 'POST', body: { n: 1 } });
    expect(target.calls).toMatchObject([{ method: 'POST' }, { method: 'GET', body: '' }]);
  });

  test('a circle ends', async () => {
    await using target = await replying(302, { location: '/' });
    expect((await call({ url: target.url })).error.code).toBe('HTTP_REDIRECTS');
  });
});

describe('the guard', () => {
  test.for(['127.0.0.1', 'localhost', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]'])(
    'refuses loopback written as %s',
    async (host) => {
      await using target = await startTarget();
      const { error, steps } = await call(
        { url: `http://${host}:${target.port}` },
        {},
        { retry: {} },
        { allow: '' },
      );
      expect([error.code, steps.it.attempts, target.calls]).toEqual(['BLOCKED', 1, []]);
    },
  );

  test('lets an allowed name through', async () => {
    await using target = await startTarget();
    expect(
      (await call({ url: `http://localhost:${target.port}` }, {}, {}, { allow: 'localhost' })).status,
    ).toBe('succeeded');
  });

  test('checks where a redirect leads', async () => {
    await using hidden = await startTarget();
    await using target = await replying(302, { location: hidden.url });
    const { error } = await call(
      { url: target.url },
      {},
      {},
      { reserved: [{ host: '127.0.0.1', port: hidden.port }] },
    );
    expect([error.code, target.calls.length, hidden.calls]).toEqual(['BLOCKED', 1, []]);
  });
});
