import { expect, test } from 'vitest';
import { processVersions } from '@/db/schema/processes';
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

const PUSH = `mutation ($file: JSON!, $force: Boolean) {
  pushProcess(file: $file, force: $force) { id draft draftRevision publishedVersion { number } }
}`;
const SAVE =
  'mutation ($id: ID!, $file: JSON!, $revision: Int!) { saveDraft(id: $id, file: $file, revision: $revision) { id } }';
const push = async (file, force?) => (await org.graphql(PUSH, { file, force })).pushProcess;
const save = ({ id, draftRevision }, file) => org.send(SAVE, { id, file, revision: draftRevision });
const draftOf = async ({ id }) =>
  (await org.graphql('query ($id: ID!) { process(id: $id) { draft } }', { id })).process.draft;

test('an unchanged file makes no version, and does not disturb an open editor', async () => {
  const file = single('log');
  const { nodes, ...rest } = file;
  const pushes = await Promise.all([push(file), push(file), push({ nodes, ...rest })]);
  for (const pushed of pushes)
    expect(pushed).toMatchObject({ id: pushes[0].id, draftRevision: 1, publishedVersion: { number: 1 } });
});

test('a push replaces unpublished changes only by force', async () => {
  const file = single('log');
  const edited = { ...file, description: 'Edited' };
  const process = await push(file);
  await save(process, edited);
  for (const pushed of [file, { ...file, description: 'Pushed' }])
    await expect(push(pushed)).rejects.toThrow(`The draft of "${file.name}" has unpublished changes`);
  expect(await draftOf(process)).toEqual(edited);

  const forced = await push(file, true);
  expect([forced.draft, forced.publishedVersion.number]).toEqual([file, 1]);
  await save(forced, edited);
  expect((await push(edited)).publishedVersion.number).toBe(2);
});

test('a draft that was never published is unpublished work, and a new name is not', async () => {
  const file = single('log');
  await org.graphql('mutation ($file: JSON!) { createProcess(file: $file) { id } }', { file });
  await expect(push({ ...file, description: 'Pushed' })).rejects.toMatchObject({ code: 'CONFLICT' });
  const name = `${file.name} renamed`;
  await save(await push(file), { ...file, name });
  expect((await push({ ...file, name, description: 'Pushed' })).publishedVersion.number).toBe(2);
});

test('of a save and a push at the same moment, one is refused', async () => {
  for (let round = 0; round < 10; round += 1) {
    const file = single('log');
    const process = await push(file);
    const [pushed, saved] = await Promise.all([
      org.send(PUSH, { file: { ...file, description: 'Pushed' } }),
      save(process, { ...file, description: 'Saved' }),
    ]);
    expect([pushed, saved].flatMap(({ errors = [] }) => errors)).toMatchObject([
      { extensions: { code: 'CONFLICT' } },
    ]);
    expect((await draftOf(process)).description).toBe(saved.errors ? 'Pushed' : 'Saved');
  }
});

test('rolling back leaves unpublished changes in the draft', async () => {
  const file = single('log');
  await push(file);
  const process = await push({ ...file, description: 'Second' });
  await save(process, { ...file, description: 'Edited' });
  expect(await rollBack(process, 1)).toMatchObject({
    draft: { description: 'Edited' },
    publishedVersion: { number: 3, file },
  });
});

test('a stored version that publishing would now refuse still runs, and can be rolled back to', async () => {
  const file = single('decide', { rows: [{ when: { all: [] }, result: 'always' }] });
  await expect(push(file)).rejects.toThrow('The group is empty');
  const process = await push({ ...single('log'), name: file.name });
  const { organizationId } = org;
  await stack.platform.db.tenant(organizationId, (tx) =>
    tx
      .insert(processVersions)
      .values({ id: crypto.randomUUID(), organizationId, processId: process.id, number: 2, file }),
  );
  await rollBack(process, 2);
  expect((await org.finished(await org.start(process))).output).toBe('always');
});
