import { expect, test } from 'vitest';
import { graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { runFile } from '@/testing/memory';

async function call(config, options?) {
  const { requestOf, error, steps } = await runFile(single('http', config), { id: 7 }, options);
  return { request: requestOf(Object.keys(steps)[1]), error };
}

test('the step records what was sent, with its credentials masked', async () => {
  await using target = await startTarget();
  const { request } = await call({
    method: 'POST',
    url: `http://ann:pw@127.0.0.1:${target.port}/orders/{{ id }}?api_key=k1&dry=1`,
    headers: { Cookie: 'sid=1', 'X-Order': '{{ id }}' },
    body: { id: '{{ id }}' },
  });
  const [sent] = target.calls;
  expect(sent).toMatchObject({
    url: '/orders/7?api_key=k1&dry=1',
    headers: { authorization: `Basic ${btoa('ann:pw')}`, cookie: 'sid=1' },
    body: '{"id":7}',
  });
  expect(request).toEqual({
    method: 'POST',
    url: `${target.url}/orders/7?api_key=[secret]&dry=1`,
    headers: {
      authorization: '[secret]',
      cookie: '[secret]',
      'content-type': 'application/json',
      'idempotency-key': sent.headers['idempotency-key'],
      'x-order': '7',
    },
    body: { id: 7 },
  });
});

const SCAN = expect.objectContaining({ name: 'scan.txt', size: 5 });

test.for([
  ['none', {}, null],
  ['text', { body: 'Order {{ id }}' }, 'Order 7'],
  ['a form', { bodyType: 'form', body: { id: '{{ id }}' } }, { id: 7 }],
  ['a file', { bodyType: 'file' }, SCAN],
  [
    'multipart',
    { bodyType: 'multipart', body: { id: '{{ id }}' }, files: [{ field: 'scan' }] },
    [
      { field: 'id', value: '7' },
      { field: 'scan', file: SCAN },
    ],
  ],
  ['a page', { body: { id: 7 }, paging: { by: 'page', in: 'body' } }, { id: 7, page: 1 }],
])('a body that is %s is recorded, also when the call fails', async ([, config, body]) => {
  await using target = await startTarget((_call, response) => sendJson(response, {}, 503));
  const files = [{ name: 'scan.txt', content: 'bytes' }];
  const { request, error } = await call({ method: 'POST', url: target.url, ...config }, { files });
  expect([error.code, request.body]).toEqual(['HTTP_503', body]);
});

test('a request that cannot be built is neither sent nor recorded', async () => {
  await using target = await startTarget();
  const { request, error } = await call({ method: 'POST', url: target.url, body: '{{ id / 0 }}' });
  expect(error.message).toMatch(/^Field "body"/);
  expect([request, target.calls]).toEqual([null, []]);
});

test.for(['GET', 'HEAD'])('a %s sends no body', async (method) => {
  await using target = await startTarget();
  const { error } = await call({ method, url: target.url, body: { id: '{{ id }}' } });
  expect([error, target.calls]).toMatchObject([null, [{ method, body: '' }]]);
});

test("an approval's link is sent whole, and recorded without its token", async () => {
  await using target = await startTarget();
  const link = 'https://millrace.example/approve/b3JnIHJ1biBhc2s.c2lnbmF0dXJlLW9mLWl0';
  const body = { text: 'Answer at {{ $execution.approvalUrls.ask }}.' };
  const nodes = {
    tell: ['http', { method: 'POST', url: target.url, body }],
    ask: ['approval', { message: 'Ship?' }],
  };
  const run = { approvalUrl: async () => link, ask: async () => ({ decision: 'approved' }) };
  const { requestOf } = await runFile(graph(nodes, ['start > tell > ask']), {}, { services: { run } });
  expect(target.calls[0].body).toContain(link);
  expect(requestOf('tell').body).toEqual({ text: 'Answer at https://millrace.example/approve/[secret].' });
});
