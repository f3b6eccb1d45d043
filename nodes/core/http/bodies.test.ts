import { expect, test } from 'vitest';
import { single } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { runFile } from '@/testing/memory';
import { oneNode } from '@/testing/one-node';

const TRICKY = 'O\'Brien"; -- &ü=+';
const files = [
  { name: 'Übersicht "1".csv', content: 'a,b\n1,2' },
  { name: 'scan.pdf', content: '%PDF-1.7' },
];

async function sent(config) {
  await using target = await startTarget();
  const { error } = await runFile(
    single('http', { url: target.url, method: 'POST', ...config }),
    { name: TRICKY },
    { files },
  );
  expect(error).toBeNull();
  const [{ body, headers }] = target.calls;
  return { body, type: headers['content-type'] };
}

test.for([
  ['json', { name: '{{ name }}' }, 'application/json', JSON.stringify({ name: TRICKY })],
  ['json', '{{ name }}', 'application/json', JSON.stringify(TRICKY)],
  [
    'form',
    { name: '{{ name }}' },
    'application/x-www-form-urlencoded',
    `${new URLSearchParams({ name: TRICKY })}`,
  ],
  ['text', '{"not JSON": {{ name }}', 'text/plain; charset=utf-8', `{"not JSON": ${TRICKY}`],
  ['file', undefined, 'text/csv', 'a,b\n1,2'],
])('a body of the type %s: %j', async ([bodyType, body, type, expected]) => {
  expect(await sent({ bodyType, body, ...(bodyType === 'file' && { file: '*.csv' }) })).toEqual({
    type,
    body: expected,
  });
});

test('a body of one file is not sent when there are several to choose from', async () => {
  await using target = await startTarget();
  const { error } = await runFile(
    single('http', { url: target.url, method: 'PUT', bodyType: 'file' }),
    {},
    { files },
  );
  expect([error.message, target.calls]).toEqual([expect.stringContaining('takes one file, but 2 fit'), []]);
});

test('JSON as text keeps its spelling, and its values are escaped', async () => {
  const body = '{ "id": 9223372036854775807, "name": "{{ name }}" }';
  expect((await sent({ bodyType: 'text', body, headers: { 'Content-Type': 'application/json' } })).body).toBe(
    `{ "id": 9223372036854775807, "name": ${JSON.stringify(TRICKY)} }`,
  );
});

test('multipart carries fields and files', async () => {
  const { body, type } = await sent({
    bodyType: 'multipart',
    body: { name: '{{ name }}', tags: ['a', 2] },
    files: [
      { field: 'first', file: '*.csv' },
      { field: 'scans', file: '*.pdf' },
    ],
  });
  const form = await new Response(body, { headers: { 'content-type': type } }).formData();
  expect([form.get('name'), form.getAll('tags')]).toEqual([TRICKY, ['a', '2']]);
  const read = async (file) => ({ name: file.name, content: await file.text() });
  expect([await read(form.get('first')), await read(form.get('scans'))]).toEqual(files);
  expect(form.get('scans').type).toBe('application/pdf');
});

const CHARGE = { amount: 500, metadata: { order: 'A7', tags: ['a', 'b'] }, items: [{ qty: 1 }, { qty: 2 }] };

test.for([
  { bodyType: 'form', body: CHARGE },
  { bodyType: 'multipart', body: CHARGE },
  { body: CHARGE, headers: { 'Content-Type': 'application/x-www-form-urlencoded' } },
  {
    bodyType: 'form',
    body: 'amount=500&metadata={{ {order: "A7", tags: ["a", "b"]} }}&items={{ [{qty: 1}, {qty: 2}] }}',
  },
])('objects in a form have their names in brackets: %j', async (config) => {
  const { body, type } = await sent(config);
  expect([...(await new Response(body, { headers: { 'content-type': type } }).formData())]).toEqual([
    ['amount', '500'],
    ['metadata[order]', 'A7'],
    ['metadata[tags][]', 'a'],
    ['metadata[tags][]', 'b'],
    ['items[0][qty]', '1'],
    ['items[1][qty]', '2'],
  ]);
});

test('a list is no form', async () => {
  await using target = await startTarget();
  const config = { url: target.url, method: 'POST', bodyType: 'form', body: [1] };
  expect(await oneNode('http').failure(config)).toMatch('A form needs an object');
});

test('files without multipart stop publishing', () => {
  expect(
    oneNode('http')
      .problems({ url: 'https://a.example', files: [{ field: 'a' }] })
      .join(),
  ).toMatch('only with the body type "multipart"');
});

const BYTES = Buffer.from([0x89, 0, 0xff, 0xfe, 1]);
const attached = (name) => ({ 'content-disposition': `attachment; ${name}` });

test.for([
  ['/a', { 'content-type': 'image/png' }, BYTES, 'auto', 'file.png', 'image/png'],
  ['/a', attached('filename="M\xfcller.pdf"'), BYTES, 'auto', 'Müller.pdf', 'application/pdf'],
  ['/a', attached('filename="=?utf-8?B?w7wucGRm?="'), BYTES, 'auto', 'ü.pdf', 'application/pdf'],
  ['/a', attached("filename*=koi8-r''%DE.pdf"), BYTES, 'auto', 'ч.pdf', 'application/pdf'],
  ['/a', attached("filename*=none''a.pdf"), BYTES, 'auto', 'file', 'application/octet-stream'],
  ['/a', { 'content-disposition': 'filename=a.pdf' }, BYTES, 'auto', 'a.pdf', 'application/pdf'],
  ['/M%C3%BCller.pdf?x=1', {}, BYTES, 'auto', 'Müller.pdf', 'application/pdf'],
  [
    '/a',
    attached("filename=x.zip; filename*=UTF-8''%E8%AB%8B.zip"),
    BYTES,
    'auto',
    '請.zip',
    'application/zip',
  ],
  [
    '/a',
    { ...attached('filename="../a;b.csv"'), 'content-type': 'text/csv' },
    Buffer.from('a,b'),
    'file',
    'a;b.csv',
    'text/csv',
  ],
])('a reply from %s with %j becomes a file', async ([path, headers, bytes, replyAs, name, mediaType]) => {
  await using target = await startTarget((_call, response) => response.writeHead(200, headers).end(bytes));
  const { output, filesOf } = await runFile(single('http', { url: target.url + path, replyAs }));
  expect(output.data).toMatchObject({ name, mediaType, size: bytes.length });
  expect(filesOf('it').map((file) => Buffer.from(file.bytes))).toEqual([bytes]);
});

test('JSON under a type that says nothing is still parsed, unless text is asked for', async () => {
  await using target = await startTarget((_call, response) =>
    response.writeHead(200, { 'content-type': 'application/octet-stream' }).end('[1]'),
  );
  const dataAs = async (replyAs) => (await oneNode('http').output({ url: target.url, replyAs })).data;
  expect([await dataAs('auto'), await dataAs('text')]).toEqual([[1], '[1]']);
});
