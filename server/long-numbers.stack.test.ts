import { expect, test } from 'vitest';
import { readNumber } from '@/lib/long-number';
import { graph } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { startStack } from '@/testing/stack';

const org = await (await startStack()).newOrganization();
const ORDER = '{"id":7300000000000000123,"amount":99999999999999.99}';
const AS_JSON = { 'content-type': 'application/json' };

async function graphqlText(body, headers = {}) {
  const init = { method: 'POST', headers: { ...org.credentials, ...AS_JSON, ...headers }, body };
  return (await fetch(`${org.url}/api/graphql`, init)).text();
}

test('a long number comes through a stored wait, a call and the answer with every digit', async () => {
  await using target = await startTarget();
  const file = graph(
    {
      keep: ['variable', { name: 'next', value: '{{ id + 1 }}' }],
      pause: ['wait', { seconds: 0.2 }],
      call: ['http', { method: 'POST', url: target.url, body: '{{ $trigger }}' }],
      answer: [
        'respond',
        { body: ['{{ $trigger }}', '{{ variables.next }}', readNumber('9007199254740993')] },
      ],
    },
    ['start > keep > pause > call > answer'],
  );
  const response = await org.post(await org.push(file), ORDER, AS_JSON);
  expect(await response.text()).toBe(`[${ORDER},7300000000000000124,9007199254740993]`);
  expect(String(target.calls[0].body)).toBe(ORDER);

  const query = JSON.stringify({ query: `{ run(id: "${response.headers.get('x-run-id')}") { input } }` });
  expect(await graphqlText(query)).toContain('{"id":"7300000000000000123","amount":"99999999999999.99"}');
  expect(await graphqlText(query, { 'x-exact-numbers': 'true' })).toContain(ORDER);
});

test('a Float variable may be written with more digits than a double has', async () => {
  const query = 'query ($ms: Float) { runs(minDurationMs: $ms) { totalCount } }';
  expect(
    JSON.parse(await graphqlText(`{"query":"${query}","variables":{"ms":9000000.10000000001}}`)),
  ).toEqual({
    data: { runs: { totalCount: 0 } },
  });
});
