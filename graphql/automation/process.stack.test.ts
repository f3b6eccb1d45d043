import { isInputObjectType, isObjectType } from 'graphql';
import { createClient } from 'graphql-sse';
import { expect, test, vi } from 'vitest';
import { apiClient } from '@/testing/api-client';
import { gives, graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { startStack } from '@/testing/stack';
import { schema } from '../schema';

const stack = await startStack();
const [first, org] = [await stack.newOrganization(), await stack.newOrganization()];
const names = async (client) =>
  (await client.graphql('{ processes { nodes { name } } }')).processes.nodes.map(({ name }) => name);

test('every type and field is described', () => {
  const types = Object.values(schema.getTypeMap()).filter((type) => !type.name.startsWith('__'));
  const fields = types
    .filter((type) => isObjectType(type) || isInputObjectType(type))
    .flatMap((type) => Object.values(type.getFields()));
  expect(
    [...types, ...fields]
      .filter(({ description }) => !description || description.startsWith('undefined'))
      .map(({ name }) => name),
  ).toEqual([]);
});

test('only the first organization comes with the example', async () => {
  expect([await names(first), await names(org)]).toEqual([['Example: price an order'], []]);
});

test("another organization's ids are the same as unknown ones, and a visitor is refused", async () => {
  const process = await org.push(single('log'));
  const variables = { process: process.id, run: await org.start(process) };
  const query =
    'query ($process: ID!, $run: ID!) { process(id: $process) { id } run(id: $run) { id } runs(processId: $process) { totalCount } }';
  const nothing = { data: { process: null, run: null, runs: { totalCount: 0 } } };
  expect(await first.send(query, variables)).toEqual(nothing);
  expect(await org.send(query, { process: 'no id', run: "'; --" })).toEqual(nothing);
  await expect(apiClient(stack.url).graphql(query, variables)).rejects.toMatchObject({
    code: 'UNAUTHENTICATED',
  });
});

test('a file that would not publish changes nothing, and lists its problems', async () => {
  const good = single('log');
  const { id } = await org.push(good);
  await expect(org.push({ ...single('http'), name: good.name })).rejects.toMatchObject({
    code: 'INVALID_PROCESS',
    problems: [{ node: 'it', field: 'config.url' }],
  });
  const { process } = await org.graphql(
    'query ($id: ID!) { process(id: $id) { draft publishedVersion { number } } }',
    { id },
  );
  expect(process).toEqual({ draft: good, publishedVersion: { number: 1 } });
});

test('a draft may be unfinished, is not overwritten unseen, and runs only once published', async () => {
  const unfinished = single('set', { json: '{{ 1 + }}' });
  const { id } = (
    await org.graphql('mutation ($file: JSON!) { createProcess(file: $file) { id } }', { file: unfinished })
  ).createProcess;
  const publish = () => org.graphql('mutation ($id: ID!) { publishProcess(id: $id) { id } }', { id });
  const save = () =>
    org.graphql('mutation ($id: ID!, $file: JSON!) { saveDraft(id: $id, file: $file, revision: 1) { id } }', {
      id,
      file: single(...gives({ n: 2 })),
    });
  await expect(publish()).rejects.toMatchObject({ code: 'INVALID_PROCESS' });
  await save();
  await expect(save()).rejects.toMatchObject({ code: 'CONFLICT' });
  await expect(org.start({ id })).rejects.toThrow('has not been published');
  await publish();
  expect((await org.finished(await org.start({ id }))).output).toEqual({ n: 2 });
});

test('runs are paged newest first, without gaps or repeats', async () => {
  const process = await org.push(single('log'));
  for (const n of [1, 2, 3, 4, 5]) await org.start(process, { n });
  const query =
    'query ($id: ID, $after: String) { runs(processId: $id, first: 2, after: $after) { nodes { input } pageInfo { hasNextPage endCursor } totalCount } }';
  const pages = [];
  for (let page = { hasNextPage: true, endCursor: null }; page.hasNextPage; ) {
    const { runs } = await org.graphql(query, { id: process.id, after: page.endCursor });
    pages.push([runs.totalCount, ...runs.nodes.map(({ input }) => input.n)]);
    page = runs.pageInfo;
  }
  expect(pages).toEqual([
    [5, 5, 4],
    [5, 3, 2],
    [5, 1],
  ]);
  await expect(org.graphql(query, { after: 'not a cursor' })).rejects.toMatchObject({ code: 'BAD_INPUT' });
});

test("a list of steps has each one's input and output, in a few reads however long it is", async () => {
  const items = Array.from({ length: 100 }, (_, n) => n);
  const file = graph(
    { each: ['loop', { items }], twice: gives({ n: '{{ item * 2 }}' }), next: gives({ n: '{{ n + 1 }}' }) },
    ['start > each:each > twice > next'],
  );
  const id = await org.start(await org.push(file));
  using reads = vi.spyOn(stack.platform.db, 'tenant');
  const { run } = await org.graphql(
    'query ($id: ID!) { run(id: $id) { steps(first: 300) { nodes { input output } } } }',
    { id },
  );
  expect(run.steps.nodes.slice(2)).toEqual(
    items.flatMap((n) => [
      { input: { item: n, index: n, total: 100 }, output: { n: n * 2 } },
      { input: { n: n * 2 }, output: { n: n * 2 + 1 } },
    ]),
  );
  expect(reads.mock.calls.length).toBeLessThan(20);
});

test('a run keeps its version, and a subscription follows it to its end', async () => {
  const held = Promise.withResolvers();
  await using target = await startTarget((_call, response) => held.resolve(response));
  const version = (n) => ({
    ...graph({ call: ['http', { url: target.url }], end: gives({ n }) }, ['start > call > end']),
    name: 'Followed',
  });
  const id = await org.start(await org.push(version(1)));
  const response = await held.promise;
  await org.push(version(2));

  const client = createClient({ url: `${stack.url}/api/graphql`, headers: { 'x-api-key': org.key } });
  const query =
    'subscription ($id: ID!) { runChanged(id: $id) { status output step(node: "call") { status input } } }';
  const seen = [];
  for await (const { data } of client.iterate({ query, variables: { id } }))
    if (seen.push(data.runChanged) === 1) sendJson(response, {});
  expect(seen[0]).toEqual({ status: 'RUNNING', output: null, step: { status: 'RUNNING', input: {} } });
  expect(seen.at(-1)).toMatchObject({ status: 'SUCCEEDED', output: { n: 1 } });
});
