import { expect, test } from 'vitest';
import { givenConnection } from '@/testing/given-connection';
import { single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { runFile } from '@/testing/memory';
import { keepingCookies } from './cookies';

const signingIn = (location) =>
  startTarget(({ url }, response) =>
    url === '/login'
      ? response
          .writeHead(302, {
            'set-cookie': ['sid=hush; Expires=Fri, 01 Jan 2100 00:00:00 GMT', 'b=2'],
            location,
          })
          .end()
      : sendJson(response, { stock: 12 }),
  );

test("a redirect's cookies join the node's own on the next page, and stay out of the run", async () => {
  await using target = await signingIn('/stock');
  const config = { method: 'POST', url: `${target.url}/login`, headers: { Cookie: 'lang=de; sid=old' } };
  const { output, steps } = await runFile(single('http', config));
  expect(output.data).toEqual({ stock: 12 });
  expect(target.calls[1].headers.cookie).toBe('lang=de; sid=hush; b=2');
  expect(JSON.stringify(steps)).not.toContain('hush');

  await runFile(single('http', { url: `${target.url}/stock` }));
  expect(target.calls[2].headers.cookie).toBeUndefined();
});

test("they join a connection's cookie too", async () => {
  await using target = await signingIn('/stock');
  const fields = { header: 'Cookie', value: 'key=k7Qm-wz41', allowedHosts: [target.url] };
  const services = givenConnection('http.header', fields);
  await runFile(single('http', { url: `${target.url}/login`, connection: 'It' }), {}, { services });
  expect(target.calls[1].headers.cookie).toBe('key=k7Qm-wz41; sid=hush; b=2');
});

test('another service on the host gets none', async () => {
  await using other = await startTarget();
  await using target = await signingIn(other.url);
  await runFile(single('http', { url: `${target.url}/login`, headers: { Cookie: 'lang=de' } }));
  expect(other.calls.map(({ headers }) => headers.cookie)).toEqual([undefined]);
});

test.for([
  ['a=1; Domain=shop.example', 'https://app.shop.example/', 'a=1'],
  ['a=1', 'https://app.shop.example/', undefined],
  ['a=1; Domain=other.example', 'https://other.example/', undefined],
  ['a=1; Domain=example', 'https://other.example/', undefined],
  ['a=1; Path=/app', 'https://id.shop.example/app/stock', 'a=1'],
  ['a=1; Path=/app', 'https://id.shop.example/apple', undefined],
  ['a=1; Secure; HttpOnly; SameSite=Strict', 'https://id.shop.example/', 'a=1'],
  ['a=1; Secure', 'http://id.shop.example/', undefined],
  ['a=1; Max-Age=0', 'https://id.shop.example/', undefined],
])('%s from id.shop.example goes to %s as %s', async ([cookie, next, sent]) => {
  const network = keepingCookies({
    request: async ({ headers }) => ({ cookies: [cookie], sent: headers.cookie }),
  });
  await network.request({ url: new URL('https://id.shop.example/login'), headers: {} });
  expect((await network.request({ url: new URL(next), headers: {} })).sent).toBe(sent);
});
