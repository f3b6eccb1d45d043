import { expect, test } from 'vitest';
import { graph } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { runFile } from '@/testing/memory';
import { oneNode } from '@/testing/one-node';

const ORDER = '{"id":7300000000000000123,"total":99999999999999.99}';
const PAIRS = 'id=7300000000000000123&total=99999999999999.99';
const serving = (reply) =>
  startTarget((_call, response, calls) =>
    response.writeHead(200, { 'content-type': 'application/json' }).end(reply(calls.length)),
  );

test.for([
  [{ body: '{{ data }}' }, { body: ORDER }],
  [{ body: { id: '{{ data.id }}', total: '{{ data.total }}' } }, { body: ORDER }],
  [{ body: '{"id": {{ data.id }}, "total": 99999999999999.99}' }, { body: ORDER }],
  [{ body: '{{ data }}', bodyType: 'form' }, { body: PAIRS }],
  [{ query: '?id={{ data.id }}&total={{ [data.total] }}' }, { url: `/?${PAIRS}` }],
  [{ headers: { id: '{{ data.id }}' } }, { headers: { id: '7300000000000000123' } }],
])('long numbers from a reply go out whole by %j', async ([{ query = '', ...config }, sent]) => {
  await using target = await serving(() => ORDER);
  const nodes = {
    get: ['http', { url: target.url }],
    put: ['http', { url: target.url + query, method: 'PUT', ...config }],
  };
  expect((await runFile(graph(nodes, ['start > get > put']))).error).toBeNull();
  expect(target.calls[1]).toMatchObject(sent);
});

test.for([
  ['query', { url: '/?after=7300000000000000123' }],
  ['body', { body: '{"shop":7300000000000000456,"after":7300000000000000123}' }],
])('a long cursor in the %s keeps its digits', async ([place, sent]) => {
  await using target = await serving((page) => (page === 1 ? `[${ORDER}]` : '[]'));
  const paging = { by: 'cursor', next: '-1.id', parameter: 'after', in: place };
  const config = { url: target.url, method: 'POST', body: '{"shop": 7300000000000000456}', paging };
  expect(JSON.stringify((await oneNode('http').output(config)).data)).toBe(`[${ORDER}]`);
  expect(target.calls[1]).toMatchObject(sent);
});
