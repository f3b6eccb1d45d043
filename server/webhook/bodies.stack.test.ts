import { brotliCompressSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { graph } from '@/testing/graph';
import { startStack } from '@/testing/stack';

const org = await (await startStack({ worker: false })).newOrganization();
const hook = (contentType?) => org.push(graph({ start: ['trigger.webhook', { contentType }] }, []));
const auto = await hook();

const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data; boundary=X';
const ORDER = { name: 'Zoë €' };
const json = JSON.stringify(ORDER);
const bytes = (text) => Buffer.from(text, 'latin1');
const utf8 = (text) => Buffer.from(text).toString('latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const part = (disposition, content, more = '') =>
  `--X\r\nContent-Disposition: form-data; ${disposition}\r\n${more}\r\n${content}\r\n`;
const multipart = (...parts) => bytes(`${parts.join('')}--X--\r\n`);

/** What was stored as the run's input and files, or else the refusal. */
async function send(body, type, headers = {}, process = auto) {
  const response = await org.post(process, Buffer.from(body), {
    ...headers,
    ...(type && { 'content-type': type }),
  });
  const { runId, detail } = await response.json();
  if (!runId) return { status: response.status, detail };
  const query = 'query ($id: ID!) { run(id: $id) { input files { name mediaType size } } }';
  return (await org.graphql(query, { id: runId })).run;
}

test.each([
  ['a BOM', `\ufeff${json}`, 'application/json'],
  ['UTF-16 with a mark', utf16(`\ufeff${json}`), 'application/json; charset=utf-8'],
  ['big-endian UTF-16 without one', utf16(json).swap16(), 'application/json'],
  ['a legacy charset', bytes('{"name":"Zo\xeb \x80"}'), 'application/json; charset="Windows-1252"'],
  ['gzip', gzipSync(json), 'application/json', { 'content-encoding': 'gzip' }],
  ['gzip that is not declared', gzipSync(json), 'application/json'],
  ['Brotli', brotliCompressSync(json), 'application/json', { 'content-encoding': 'br' }],
  ['a +json type', json, 'application/vnd.api+json'],
  ['a malformed type', json, 'Application/JSON;;charset'],
  ['a senseless type', json, 'json'],
  ['no type', json, undefined],
  ["curl's default type", json, FORM],
  ['plain bytes', json, 'application/octet-stream'],
  ['a form', 'name=Zo%C3%AB+%E2%82%AC', FORM],
  ['a form from a file', '\ufeffname=Zoë €\r\n', FORM],
  ['a form in UTF-16', utf16('\ufeffname=Zo%C3%AB+€'), FORM],
  ['a legacy form', 'name=Zo%EB+%80', `${FORM}; charset=windows-1252`],
  ['multipart', multipart(part('name="name"', utf8(ORDER.name))), MULTIPART],
  ['multipart without its boundary', multipart(part('name=name', utf8(ORDER.name))), 'multipart/form-data'],
  [
    'multipart with bare line feeds',
    `--X\ncontent-disposition: form-data; name="name"\n\nZoë €\n--X--`,
    MULTIPART,
  ],
  [
    'a legacy part',
    multipart(part('name="name"', 'Zo\xeb \x80', 'Content-Type: text/plain; charset=cp1252\r\n')),
    MULTIPART,
  ],
  [
    'an empty file input',
    multipart(part('name="name"', utf8(ORDER.name)), part('name="f"; filename=""', '')),
    MULTIPART,
  ],
])('an order is the same in the dress of %s', async (_dress, body, type, headers) => {
  expect(await send(body, type, headers)).toEqual({ input: ORDER, files: [] });
});

test.each([
  ['no bytes', '', 'application/json', {}],
  ['no bytes of multipart', '', MULTIPART, {}],
  ['a 19-digit id', '{"id":1234567890123456789}', 'application/json', { id: '1234567890123456789' }],
  ['such an id with a point', '[1234567890123456789.0, 2.0]', 'application/json', ['1234567890123456789', 2]],
  ['NUL and a lone surrogate', '["a\\u0000b","\\ud800"]', 'application/json', ['a\0b', '\ud800']],
  ['NUL in a part', multipart(part('name="a"', 'a\0b')), MULTIPART, { a: 'a\0b' }],
  ['a repeated field', 'a=007&a=&b=x=y', FORM, { a: ['007', ''], b: 'x=y' }],
  ['Shift JIS', 'a=%83e%83X%83g', `${FORM}; charset=shift_jis`, { a: 'テスト' }],
  ['XML', '<a b="1"/>', 'application/xml', '<a b="1"/>'],
  ["XML under curl's default type", '<a b="1"/>', FORM, '<a b="1"/>'],
  [
    'XML that names its charset',
    bytes('<?xml version="1.0" encoding="ISO-8859-1"?><\xe9/>'),
    'text/xml',
    '<?xml version="1.0" encoding="ISO-8859-1"?><é/>',
  ],
  ['text that looks like JSON', '[1]\n', 'text/plain', '[1]\n'],
])('%s is kept', async (_title, body, type, input) => {
  expect(await send(body, type)).toEqual({ input, files: [] });
});

test.each([
  ['{"a":', 'application/json', 400, 'not valid JSON'],
  [bytes('{"a":"\xe9"}'), 'application/json', 400, 'declare its charset'],
  ['a', 'text/plain; charset=klingon', 400, 'unknown charset "klingon"'],
  [multipart(part('name="a"', '\xe9')), MULTIPART, 400, 'The field "a" is not valid UTF-8'],
  [part('name="a"; filename="a.txt"', 'cut off'), MULTIPART, 400, 'ends before its closing boundary'],
  ['a=1', MULTIPART, 400, 'its boundary is not in it'],
  [multipart(part('name="a"; filename="a"', 'a').repeat(101)), MULTIPART, 413, 'limit of 100 files'],
  ['a=1&'.repeat(10_001), FORM, 413, 'limit of 10,000 fields'],
  [gzipSync(Buffer.alloc(26 * 2 ** 20)), 'application/json', 413, 'limit of 25 MB'],
])('bad body %# is refused with its cause', async (body, type, status, words) => {
  expect(await send(body, type)).toEqual({ status, detail: expect.stringContaining(words) });
});

describe('a file', () => {
  test.each([
    [`filename="${utf8('納品書 ü.pdf')}"`, '納品書 ü.pdf'],
    [`filename="x.pdf"; filename*=UTF-8''${encodeURIComponent('فاتورة.pdf')}`, 'فاتورة.pdf'],
    [`filename*=iso-8859-1'de'%FC.pdf`, 'ü.pdf'],
    [`filename="=?utf-8?B?${Buffer.from('счёт.pdf').toString('base64')}?="`, 'счёт.pdf'],
    [`filename="${utf8('e\u0301.pdf')}"`, 'é.pdf'],
    ['filename="5%22; 100%.pdf"', '5"; 100%.pdf'],
    ['filename="C:\\Scans\\a.pdf"', 'a.pdf'],
    [`filename*=UTF-8''..%2F..%2Fa%00.pdf`, 'a.pdf'],
  ])('sent as %s keeps its name', async (name, expected) => {
    expect(
      await send(multipart(part('name="n"', '1'), part(`name="f"; ${name}`, '\xff\r\n--Xy\r\n')), MULTIPART),
    ).toEqual({
      input: { n: '1' },
      files: [{ name: expected, mediaType: 'application/pdf', size: 9 }],
    });
  });

  test('may be the whole body', async () => {
    expect((await send('%PDF', 'application/pdf')).files).toEqual([
      { name: 'file.pdf', mediaType: 'application/pdf', size: 4 },
    ]);
    const named = await send('a,b', 'text/csv', { 'content-disposition': 'attachment; filename="a.csv"' });
    expect(named).toEqual({ input: {}, files: [{ name: 'a.csv', mediaType: 'text/csv', size: 3 }] });
  });
});

test("the trigger's contentType outranks the call's", async () => {
  const [asJson, asForm, asText] = [await hook('json'), await hook('form-data'), await hook('text')];
  expect((await send(json, 'text/plain', {}, asJson)).input).toEqual(ORDER);
  expect((await send('a=1', FORM, {}, asJson)).status).toBe(400);
  expect((await send('a=1', 'text/plain', {}, asForm)).input).toEqual({ a: '1' });
  expect((await send(json, 'application/json', {}, asForm)).detail).toContain('must be a form');
  expect((await send(json, 'application/json', {}, asText)).input).toBe(json);
  expect((await send(multipart(), MULTIPART, {}, asText)).detail).toContain('takes text');
});
