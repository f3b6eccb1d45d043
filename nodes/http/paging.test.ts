import { expect, test } from 'vitest';
import { sendJson, startTarget } from '@/testing/http-target';
import { oneNode } from '@/testing/one-node';

const http = oneNode('http');
const ALL = [1, 2, 3, 4, 5].map((id) => ({ id }));
const from = (at) => ALL.slice(at, at + 2);
const after = (at) => (at + 2 < ALL.length ? at + 2 : null);

function serving(answer) {
  return startTarget((call, response, calls) => {
    const query = Object.fromEntries(new URL(call.url, 'http://target').searchParams);
    const body = answer({ ...call, query, at: Number(query.at ?? 0), calls }, response);
    if (!response.headersSent) sendJson(response, body);
  });
}

test.for([
  [
    { by: 'link', items: 'value', next: '@odata.nextLink' },
    ({ at }) => ({ value: from(at), '@odata.nextLink': after(at) && `?at=${after(at)}` }),
    3,
  ],
  [
    { by: 'header' },
    ({ at }, response) => {
      if (after(at))
        response.setHeader('link', [
          '</a,b>; title="a, b"; rel=prev',
          `</?at=${after(at)}>; rel="next last"`,
        ]);
      return from(at);
    },
    3,
  ],
  [
    { by: 'cursor', items: 'rows', next: 'meta.next', parameter: 'at' },
    ({ at }) => ({ rows: from(at), meta: { next: after(at) ?? '' } }),
    3,
  ],
  [
    { by: 'cursor', items: 'data', next: 'data.-1.id', parameter: 'at', hasMore: 'more' },
    ({ at }) => ({ data: from(at), more: after(at) !== null }),
    3,
  ],
  [{ by: 'page' }, ({ query }) => from((query.page - 1) * 2), 4],
  [
    { by: 'page', start: 0 },
    ({ query }, response) => (query.page < 3 ? from(query.page * 2) : sendJson(response, {}, 404)),
    3,
  ],
  [
    { by: 'offset', items: 'rows' },
    ({ query }) => (query.offset < 5 ? { rows: from(Number(query.offset)) } : {}),
    4,
  ],
])('%j fetches every item once', async ([paging, answer, pages]) => {
  await using target = await serving(answer);
  expect(await http.output({ url: target.url, paging })).toMatchObject({ data: ALL, pages, hasMore: false });
});

test('a cursor may go in the body, and each page has its own idempotency key', async () => {
  await using target = await serving(({ body }) => {
    const { at = 0, size } = JSON.parse(body).variables;
    return { rows: from(at).slice(0, size), next: after(at) };
  });
  const paging = { by: 'cursor', items: 'rows', next: 'next', in: 'body', parameter: 'variables.at' };
  expect(
    (await http.output({ url: target.url, method: 'POST', body: { variables: { size: 2 } }, paging })).data,
  ).toEqual(ALL);
  expect(new Set(target.calls.map(({ headers }) => headers['idempotency-key'])).size).toBe(3);
});

test.for([
  [
    'a repeated cursor',
    { by: 'cursor', next: 'next' },
    ({ calls }) => ({ rows: [calls.length], next: 'ab'[calls.length % 2] }),
    [1, 2, 3],
    false,
  ],
  ['a server that ignores the page', { by: 'page' }, () => ({ rows: [1] }), [1], false],
  ['the most pages', { by: 'page', maxPages: 2 }, ({ calls }) => ({ rows: [calls.length] }), [1, 2], true],
])('%s ends it, with a warning', async ([, paging, answer, data, hasMore]) => {
  await using target = await serving(answer);
  const { output, steps } = await http.run({ url: target.url, paging: { items: 'rows', ...paging } });
  expect(output).toMatchObject({ data, hasMore });
  expect(steps.it.logs).toMatchObject([{ level: 'warn' }]);
});

test('a rate limit on the way is waited out', async () => {
  await using target = await serving(({ query, calls }, response) =>
    calls.length === 2 ? response.writeHead(429, { 'retry-after': '1' }).end() : from(Number(query.offset)),
  );
  expect((await http.output({ url: target.url, paging: { by: 'offset' } })).data).toEqual(ALL);
});

test('a link to another origin gets none of the credentials', async () => {
  await using other = await serving(() => ({ rows: [2] }));
  await using target = await serving(() => ({ rows: [1], next: other.url }));
  const config = {
    url: target.url,
    headers: { 'X-Key': 'hush' },
    paging: { by: 'link', items: 'rows', next: 'next' },
  };
  expect((await http.output(config)).data).toEqual([1, 2]);
  expect(JSON.stringify(other.calls)).not.toContain('hush');
});

test('a wrong name for the list, and pages that add up to too much, are errors', async () => {
  await using target = await serving(({ calls }) => ({ rows: [`${calls.length}`.repeat(4_000_000)] }));
  expect(await http.failure({ url: target.url, paging: { by: 'page', items: 'data' } })).toMatch(
    'Set the items of paging to "rows"',
  );
  expect(await http.failure({ url: target.url, paging: { by: 'page', items: 'rows' } })).toMatch(
    'limit of 10 MB',
  );
});
