import { expect, test } from 'vitest';
import { single } from '@/testing/graph';
import { runFile } from '@/testing/memory';

/** There is no server here to keep a connection, so a step gets as far as its request. */
async function requestOf(type, config, input) {
  const run = await runFile(single(type, { connection: 'ERP', ...config }), input);
  return run.requestOf(Object.keys(run.steps)[1]) ?? run.error.message;
}

test('a request has the branches that apply, with the values apart from the text', async () => {
  const query = 'update t set {{ if rush }}a = {{ 0 }}{{ else }}b = {{ note }}{{ end }} where id = :id';
  expect(await requestOf('sql', { query, parameters: { id: '{{ id }}' } }, { id: 7, note: "it's" })).toEqual({
    query: 'update t set b = {{0}} where id = :id',
    values: ["it's"],
    parameters: { id: 7 },
  });
});

test('an expression that fails stops the request, unless it is commented out', async () => {
  expect(await requestOf('sql', { query: 'select {{ n / 0 }}' }, { n: 1 })).toMatch(/^Field "query"/);
  expect(await requestOf('sql', { query: 'select {{ n }} -- {{ n / 0 }}' }, { n: 1 })).toMatchObject({
    values: [1, null],
  });
});
