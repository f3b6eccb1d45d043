import { describe, expect, test } from 'vitest';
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

describe('the limit of pages', () => {
  const numbered =
    (count) =>
    ({ query }) =>
      Number(query.page) <= count ? [Number(query.page)] : [];

  test('fails the step if nobody chose it', async () => {
    await using target = await serving(numbered(101));
    expect(await http.failure({ url: target.url, paging: { by: 'page' } })).toMatch(
      /more than 100 pages.*"maxPages"/,
    );
  });

  test('is not passed by a last page that lies on it', async () => {
    await using target = await serving(numbered(100));
    const { data, hasMore } = await http.output({ url: target.url, paging: { by: 'page' } });
    expect([data.length, hasMore]).toEqual([100, false]);
  });

  test('ends a trail of empty pages', async () => {
    await using target = await serving(({ calls }) => ({ rows: [], next: calls.length }));
    const paging = { by: 'cursor', items: 'rows', next: 'next' };
    expect(await http.failure({ url: target.url, paging })).toMatch('more than 100 pages');
  });

  test.for([2, 100])('of %i, set by the author, ends it with hasMore', async (maxPages) => {
    await using target = await serving(numbered(101));
    const { data, hasMore } = await http.output({ url: target.url, paging: { by: 'page', maxPages } });
    expect([data.length, target.calls.length, hasMore]).toEqual([maxPages, maxPages, true]);
  });
});

/** Sends the replies in turn, and then the last one again. A number is a status. */
function replying(replies) {
  return serving(({ calls }, response) => {
    const reply = replies[calls.length - 1] ?? replies.at(-1);
    return typeof reply === 'number' ? sendJson(response, { note: 'No' }, reply) : reply;
  });
}
const CURSOR = { by: 'cursor', next: 'next' };
const page = (rows, next = undefined, more = undefined) => ({ rows, next, more });

test.for([
  ['a server that ignores the page', { by: 'page' }, [page([1])], 'takes the parameter "page"'],
  ['an offset that is capped', { by: 'offset' }, [page([1]), page([2])], 'has the same items'],
  ['a cursor that is stuck', CURSOR, [page([1], 'a'), page([2], 'a')], 'names itself'],
  ['a circle of cursors', CURSOR, [page([1], 'a'), page([2], 'b'), page([], 'a')], 'an earlier page'],
  ['a wrong name for the cursor', CURSOR, [{ rows: [1], meta: { next_cursor: 'a' } }], '"meta.next_cursor"'],
  ['a link that is not in the header', { by: 'header' }, [page([1], '/2')], 'no Link header'],
  ['a wrong name below the top', { by: 'page', items: 'a.rows' }, [{ a: { list: [{}] } }], '"a.list"'],
  ['more, but no cursor', { ...CURSOR, hasMore: 'more' }, [page([1], null, true)], 'there is more'],
  ['more, but a 404', { by: 'page', hasMore: 'more' }, [page([1], null, true), 404], 'answered 404'],
  ['an error with the status 200', CURSOR, [page([1], 'a'), { error: 'Slow down' }], 'Page 2 has an error'],
])('%s fails, rather than give part of the data', async ([, paging, replies, message]) => {
  await using target = await replying(replies);
  expect(await http.failure({ url: target.url, paging: { items: 'rows', ...paging } })).toMatch(message);
});

test.for([
  ['a last page that is sent again', { by: 'page' }, [page([1]), page([2, 3])]],
  ['an empty page that names itself', CURSOR, [page([1, 2, 3], 'a'), page([], 'a')]],
  ['a short page that names itself', CURSOR, [page([1, 2], 'a'), page([3], 'a')]],
  ['a repeat that is said to be the end', { by: 'page', endsOnRepeat: true }, [page([1, 2, 3])]],
  ['a wrong name for hasMore', { ...CURSOR, hasMore: 'mor' }, [page([1], 'a', true), page([2, 3])]],
  ['hasMore left out at the end', { by: 'page', hasMore: 'more' }, [page([1], 0, true), page([2, 3]), 500]],
  [
    'an empty page on the way',
    { by: 'page', hasMore: 'more' },
    [page([1], 0, true), page([], 0, true), page([2, 3], 0, false)],
  ],
  ['a lone page with a token for later', CURSOR, [{ rows: [1, 2, 3], nextSyncToken: 'a' }]],
])('%s gives all the data', async ([, paging, replies]) => {
  await using target = await replying(replies);
  const output = await http.output({ url: target.url, paging: { items: 'rows', ...paging } });
  expect(output).toMatchObject({ data: [1, 2, 3], hasMore: false });
});

test('any status holds for the first page alone', async () => {
  const config = { expectedStatusCodes: 'any', paging: { items: 'rows', ...CURSOR } };
  await using refusing = await replying([403]);
  expect(await http.output({ url: refusing.url, ...config })).toMatchObject({
    status: 403,
    data: { note: 'No' },
  });
  await using breaking = await replying([page([1], 'a'), 500]);
  expect(await http.failure({ url: breaking.url, ...config })).toMatch('answered 500');
});

test('a cookie that a page sets goes along to the next', async () => {
  await using target = await serving(({ query }, response) => {
    if (query.page === '1') response.setHeader('set-cookie', 'route=b');
    return from((query.page - 1) * 4);
  });
  await http.output({ url: target.url, paging: { by: 'page' } });
  expect(target.calls.map(({ headers }) => headers.cookie)).toEqual([undefined, 'route=b', 'route=b']);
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
