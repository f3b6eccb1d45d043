import { expect, test } from 'vitest';
import { inDeclaredCharset } from '@/formats/charset';
import { startTarget } from '@/testing/http-target';
import { oneNode } from '@/testing/one-node';

const http = oneNode('http');
const bytes = (text) => Buffer.from(text, 'latin1');
const serving = (type, body, status = 200) =>
  startTarget((_call, response) =>
    response.writeHead(status, type ? { 'content-type': type } : {}).end(body),
  );

test.for([
  ['text/html', '<meta charset="windows-1251"><p>'],
  ['text/html', '<!doctype html><META http-equiv=Content-Type content="text/html; charset=cp1251">'],
  ['application/xml', "<?xml version='1.0' encoding='windows-1251'?><a><meta charset='latin1'/>"],
  ['', '<?xml version="1.0" encoding="windows-1251"?><a>'],
  ['text/html; charset=windows-1251', '<meta charset="utf-8">'],
])('a reply of the type "%s" that begins %s is in windows-1251', async ([type, start]) => {
  await using target = await serving(type, bytes(`${start}\xd1\xea\xeb\xe0\xe4`));
  expect((await http.output({ url: target.url })).data).toBe(`${start}Склад`);
});

test.for([
  ['text/csv', 'page\n<meta charset="windows-1251">Köln', 'utf8'],
  ['text/xml', '<?xml version="1.0" encoding="utf-16"?><a>Köln</a>', 'utf8'],
  ['text/html', '<p>Köln</p>', 'utf16le'],
])('a reply of the type %s with %j stays %s', async ([type, text, encoding]) => {
  await using target = await serving(type, Buffer.from(text, encoding));
  expect((await http.output({ url: target.url })).data).toBe(text);
});

test.for(['application/json', 'application/json; charset=utf-8'])(
  'a code page sent as %s fails, and names the setting that reads it',
  async (type) => {
    await using target = await serving(type, bytes('{"city":"Köln \x80"}'));
    expect(await http.failure({ url: target.url })).toMatch('Set "encoding"');
    expect((await http.output({ url: target.url, encoding: 'windows-1252' })).data).toEqual({
      city: 'Köln €',
    });
  },
);

test('the setting also holds for pages, a reply with no type, and a failure', async () => {
  const encoding = 'windows-1252';
  await using target = await serving('', bytes('["Köln"]'));
  for (const paging of [undefined, { by: 'header' }])
    expect((await http.output({ url: target.url, encoding, paging })).data).toEqual(['Köln']);
  await using failing = await serving('text/plain', bytes('Ungültig'), 400);
  expect(await http.failure({ url: failing.url, encoding })).toMatch('Ungültig');
});

test.for([
  ['text/plain; charset=ISO-8859-1', 'Köln', 'Köln'],
  [
    'text/xml',
    '<?xml version="1.0" encoding="ISO-8859-1"?><a>Köln</a>',
    '<?xml version="1.0" encoding="ISO-8859-1"?><a>Köln</a>',
  ],
  ['application/x-www-form-urlencoded; charset=windows-1252', 'a=K%C3%B6ln&b=%FC', 'a=K%F6ln&b=%FC'],
])('a body that is declared as %s is sent so', ([type, text, sent]) => {
  expect(inDeclaredCharset(text, type)).toEqual(bytes(sent));
});

test('a request and an answer keep to their charset, or fail on a character that it lacks', async () => {
  await using target = await startTarget();
  const headers = { 'Content-Type': 'text/plain; charset=ISO-8859-1' };
  await http.output({ url: target.url, method: 'POST', headers, body: 'Köln' });
  expect(target.calls[0].headers['content-length']).toBe('4');
  expect(await http.failure({ url: target.url, method: 'POST', headers, body: 'Łódź' })).toMatch(
    'has no "Ł"',
  );
  expect(await oneNode('respond').failure({ headers, body: 'Łódź' })).toMatch('has no "Ł"');
});
