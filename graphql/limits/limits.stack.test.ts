import { globSync, readFileSync } from 'node:fs';
import { getIntrospectionQuery, parse } from 'graphql';
import { describe, expect, test } from 'vitest';
import { apiClient } from '@/testing/api-client';
import { single } from '@/testing/graph';
import { startStack } from '@/testing/stack';
import { schema } from '../schema';
import { findLimitError } from './check';
import { API_LIMITS } from './limits';

const stack = await startStack({ worker: false });
const org = await stack.newOrganization();
const visitor = apiClient(stack.url);

const stream = ({ key }, query, variables, signal) =>
  fetch(`${stack.url}/api/graphql`, {
    method: 'POST',
    headers: { 'x-api-key': key, 'content-type': 'application/json', accept: 'text/event-stream' },
    body: JSON.stringify({ query, variables }),
    signal,
  });
const TRANSPORTS = {
  'a plain request': org.send,
  'a stream': async (query, variables) =>
    JSON.parse(/^data: (.+)$/m.exec(await (await stream(org, query, variables)).text())[1]),
};
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(' ');
const PAGES = (size) => `runs(first: ${size}) { nodes { steps(first: ${size}) { nodes { node } } } }`;
const DOUBLING = times(40, (n) => `fragment f${n} on __Type { ...f${n + 1} ...f${n + 1} }`);

describe.for(Object.entries(TRANSPORTS))('in %s', ([, send]) => {
  test.for([
    ['deep nesting', 'QUERY_TOO_DEEP', `{ run(id: "") { ${times(15, () => 'caller {')} id ${'}'.repeat(17)}`],
    ['pages of pages', 'QUERY_TOO_COSTLY', `{ ${PAGES(1000)} }`],
    ['sizes in variables', 'QUERY_TOO_COSTLY', `query ($n: Int = 1) { ${PAGES('$n')} }`, { n: 1000 }],
    ['sizes in defaults', 'QUERY_TOO_COSTLY', `query ($n: Int = 1000) { ${PAGES('$n')} }`],
    ['aliases', 'QUERY_TOO_COSTLY', `{ ${times(20, (n) => `a${n}: ${PAGES(100)}`)} }`],
    [
      'a fragment on a page',
      'QUERY_TOO_COSTLY',
      '{ runs(first: 1000) { ...page } } fragment page on RunConnection { nodes { steps { nodes { output } } } }',
    ],
    ['doubling fragments', 'QUERY_TOO_COSTLY', `{ __type(name: "Run") { ...f0 } } ${DOUBLING}`],
    ['the same, unused', 'QUERY_TOO_COSTLY', `{ __typename } ${DOUBLING}`],
    ['a fragment within itself', 'GRAPHQL_VALIDATION_FAILED', '{ ...a } fragment a on Query { ...a }'],
    ['an unknown field', 'GRAPHQL_VALIDATION_FAILED', '{ nothing }'],
    ['too many tokens', 'QUERY_TOO_LONG', `{ ${times(2000, () => 'a')} }`],
    ['broken syntax', 'GRAPHQL_PARSE_FAILED', '{ runs {'],
    ['too large a page', 'BAD_INPUT', '{ runs(first: 999999) { nodes { id } } }'],
  ])('%s is refused with %s', async ([, code, query, variables]) => {
    expect((await send(query, variables)).errors[0].extensions.code).toBe(code);
  });

  test.for([
    '{ runs(first: 1000) { nodes { id status input output error { message node } } } }',
    `{ ${PAGES(100)} }`,
  ])('%s is answered', async (query) => {
    expect(await send(query)).toEqual({ data: { runs: { nodes: [] } } });
  });
});

test('a subscription is measured too', async () => {
  const query = `subscription { runChanged(id: "") { process { versions(first: 1000) { nodes { ${times(26, (n) => `a${n}: file`)} } } } } }`;
  expect((await TRANSPORTS['a stream'](query)).errors[0].extensions.code).toBe('QUERY_TOO_COSTLY');
});

test('a visitor may introspect, and may send only a small body', async () => {
  const everything = {
    specifiedByUrl: true,
    directiveIsRepeatable: true,
    schemaDescription: true,
    inputValueDeprecation: true,
    oneOf: true,
  };
  expect((await visitor.graphql(getIntrospectionQuery(everything))).__schema.queryType.name).toBe('Query');
  const large = ['{ __typename }', { unused: 'x'.repeat(API_LIMITS.visitorBodyBytes) }];
  await expect(visitor.graphql(...large)).rejects.toThrow('limit of 256 KB. To send more, sign in');
  expect(await org.graphql(...large)).toEqual({ __typename: 'Query' });
});

test('every document of the pages, the commands and the harnesses is within the limits', () => {
  const documents = globSync('{app,cli,testing}/**/*.{ts,tsx}')
    .flatMap((path) => [
      ...readFileSync(path, 'utf8').matchAll(/(['`])\s*((?:query|mutation|subscription|fragment)\b.*?)\1/gs),
    ])
    .map(([, , text]) => text)
    .filter((text) => text.trimEnd().endsWith('}') && !text.includes('${'));
  const fragments = documents.filter((text) => text.startsWith('fragment'));
  expect(documents.length).toBeGreaterThan(40);
  for (const text of documents) {
    const used = fragments.filter((each) => text.includes(`...${parse(each).definitions[0].name.value}`));
    expect(
      findLimitError(schema, { query: [text, ...used].join('\n') }, { isVisitor: false }),
      text,
    ).toBeUndefined();
  }
});

test("a caller's open subscriptions are limited, and closing one makes room", async () => {
  const own = await stack.newOrganization();
  const id = await own.start(await own.push(single('wait', { seconds: 3600 })));
  const closers = Array.from({ length: API_LIMITS.openStreams }, () => new AbortController());
  const open = (api, signal) =>
    stream(api, 'subscription ($id: ID!) { runChanged(id: $id) { status } }', { id }, signal);
  const opened = await Promise.all(closers.map(({ signal }) => open(own, signal)));
  const refused = await open(own);
  expect([refused.status, (await refused.json()).errors[0].extensions.code]).toEqual([429, 'RATE_LIMITED']);
  expect((await open(org)).status).toBe(200);
  expect(opened.every(({ ok }) => ok)).toBe(true);
  closers.pop().abort();
  await expect.poll(async () => (await open(own, closers[0].signal)).status).toBe(200);
  for (const closer of closers) closer.abort();
});
