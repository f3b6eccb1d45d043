import { expect, test } from 'vitest';
import { gives, graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { act, restrictedTo } from '@/testing/managing';
import { startStack } from '@/testing/stack';

const stack = await startStack();
const org = await stack.newOrganization();

const ROLL_BACK = `mutation ($id: ID!, $version: Int!) {
  rollBackProcess(id: $id, version: $version) { id name draft draftRevision publishedVersion { number file } }
}`;
const rollBack = async ({ id }, version, client = org) =>
  (await client.graphql(ROLL_BACK, { id, version })).rollBackProcess;

test('rolling back publishes the earlier file anew, and a running run keeps its version', async () => {
  const call = Promise.withResolvers();
  await using target = await startTarget((_call, response) => call.resolve(response));
  const first = single(...gives({ version: 1 }));
  const process = await org.push(first);
  const second = graph({ ask: ['http', { url: target.url }], it: gives({ version: 2 }) }, [
    'start > ask > it',
  ]);
  await org.push({ ...second, name: first.name });
  const running = await org.start(process);
  const response = await call.promise;

  expect(await rollBack(process, 1)).toMatchObject({
    draft: first,
    draftRevision: 3,
    publishedVersion: { number: 3, file: first },
  });
  sendJson(response, {});
  expect((await org.finished(running)).output).toEqual({ version: 2 });
  expect((await org.finished(await org.start(process))).output).toEqual({ version: 1 });

  const VERSIONS = `query ($id: ID!, $after: String) {
    process(id: $id) { versions(first: 2, after: $after) { totalCount nodes { number } pageInfo { endCursor } } }
  }`;
  const read = async (after?) => (await org.graphql(VERSIONS, { id: process.id, after })).process.versions;
  const page = await read();
  expect(page).toMatchObject({ totalCount: 3, nodes: [{ number: 3 }, { number: 2 }] });
  expect((await read(page.pageInfo.endCursor)).nodes).toEqual([{ number: 1 }]);
});

test('a process keeps its name, and leaves alone the one that has its old name now', async () => {
  const file = single('log');
  const process = await org.push(file);
  await org.graphql(
    'mutation ($id: ID!, $file: JSON!) { saveDraft(id: $id, file: $file, revision: 1) { id } }',
    {
      id: process.id,
      file: { ...file, name: 'Renamed' },
    },
  );
  await act(org, 'publishProcess', process.id);
  const heir = await org.push({ ...single(...gives({ heir: true })), name: file.name });

  expect(await rollBack(process, 1)).toMatchObject({
    id: process.id,
    name: 'Renamed',
    draft: { name: 'Renamed' },
  });
  expect((await org.finished(await org.start(heir))).output).toEqual({ heir: true });
});

test('rolling back needs an earlier version, and the right to change the process', async () => {
  const process = await org.push(single('log'));
  await expect(rollBack(process, 7)).rejects.toThrow('has no version 7.');
  await expect(rollBack(process, 1)).rejects.toThrow('Version 1 is the published one already.');
  await expect(rollBack(process, 1, await restrictedTo(org, process))).rejects.toMatchObject({
    code: 'FORBIDDEN',
  });
  await expect(rollBack(process, 1, await stack.newOrganization())).rejects.toMatchObject({
    code: 'NOT_FOUND',
  });
});
