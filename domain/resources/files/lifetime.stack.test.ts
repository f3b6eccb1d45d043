import { once } from 'node:events';
import { request } from 'node:http';
import { eq } from 'drizzle-orm';
import { expect, test, vi } from 'vitest';
import { files } from '@/db/schema/files';
import { graph, single } from '@/testing/graph';
import { startStack } from '@/testing/stack';
import { releaseFilesOfRuns } from './removal';
import { removeFiles } from './storing';
import { sweepFiles } from './sweep';

const stack = await startStack();
const { platform } = stack;
const PATIENTLY = { timeout: 30_000 };

async function upload(org, to, name, body) {
  const response = await fetch(`${stack.url}/api/v1/${to}?name=${name}`, {
    method: 'POST',
    headers: org.credentials,
    body,
  });
  return response.json();
}

async function runWith(org, process, ...sent) {
  const body = new FormData();
  for (const file of sent) body.append('file', file);
  return org.finished((await (await org.post(process, body)).json()).runId);
}

async function rowsOf({ organizationId }) {
  return platform.db.tenant(organizationId, (tx) => tx.select().from(files).orderBy(files.id));
}

async function removeFilesOfRuns({ organizationId }, runIds) {
  const ids = await platform.db.tenant(organizationId, (tx) => releaseFilesOfRuns(tx, runIds));
  await removeFiles(platform, organizationId, ids);
}

const namesOf = async (org) => (await rowsOf(org)).map(({ name }) => name);
const get = (url, { credentials } = {}) => fetch(url, { headers: credentials });
const stock = new File(['sku\nA'], 'stock.csv');
const copying = graph(
  { read: ['table.read', {}], write: ['table.write', { name: 'copy', byteOrderMark: false }] },
  ['start > read > write'],
);

test("a run reads stored files and what its subprocess made, but not another run's, whatever handle it makes up", async () => {
  const org = await stack.newOrganization();
  await upload(org, 'storage', 'prices.csv', 'price\n1');
  await upload(org, 'storage', 'prices.csv', 'price\n2');
  const byName = await org.runOn('durable', single('table.read', { file: 'stored:prices.csv' }));
  expect(byName.output).toEqual([{ price: '2' }]);

  const child = await org.push({ ...copying, name: 'Copy' });
  const nodes = {
    call: ['subprocess', { process: child.id }],
    read: ['table.read', { file: '{{ $input }}' }],
  };
  expect((await runWith(org, await org.push(graph(nodes, ['start > call > read'])), stock)).output).toEqual([
    { sku: 'A' },
  ]);

  const stranger = await stack.newOrganization();
  const foreign = [(await rowsOf(org)).at(-1), await upload(stranger, 'storage', 'a.csv', 'a\n1')];
  for (const { id } of foreign) {
    const { error } = await org.runOn('express', single('table.read', { file: '{{ $input }}' }), { id });
    expect(error.message).toMatch('This run has no file with the id');
  }
});

test('the sweep keeps what a step put out, and removes what a failed attempt wrote', async () => {
  const org = await stack.newOrganization();
  const process = await org.push(copying);
  const run = await runWith(org, process, stock);
  const [{ id }, { organizationId }] = [run, org];
  const services = platform.servicesFor({ id, organizationId, processId: process.id, files: null });
  const orphan = await services.files.write({ name: 'orphan.txt', content: Buffer.from('x') });
  await sweepFiles(platform);
  expect((await rowsOf(org)).map(({ name, state }) => `${name} ${state}`)).toEqual([
    'stock.csv kept',
    'copy.csv kept',
  ]);
  expect(await platform.files.read({ organizationId, id: orphan.id })).toBeUndefined();

  const query = 'query ($id: ID!) { run(id: $id) { step(node: "write") { files { url } } } }';
  const [made] = (await org.graphql(query, { id })).run.step.files;
  expect(await (await get(made.url, org)).text()).toBe('sku\r\nA\r\n');
});

test('files go with their run, unless a retry still uses them', async () => {
  const org = await stack.newOrganization();
  const nodes = { write: ['table.write', { name: 'made' }], stop: ['fail', { message: 'No' }] };
  const first = await runWith(org, await org.push(graph(nodes, ['start > write > stop'])), stock);
  const { retryRun } = await org.graphql('mutation ($id: ID!) { retryRun(id: $id) { id } }', {
    id: first.id,
  });
  await org.finished(retryRun.id);
  const { rerunRun } = await org.graphql('mutation ($id: ID!) { rerunRun(id: $id) { id } }', {
    id: first.id,
  });
  await org.finished(rerunRun.id);

  await removeFilesOfRuns(org, [first.id]);
  expect(await namesOf(org)).toEqual(['stock.csv', 'made.csv', 'made.csv']);
  await removeFilesOfRuns(org, [first.id, retryRun.id]);
  expect(await rowsOf(org)).toMatchObject([
    { name: 'stock.csv', runId: rerunRun.id },
    { runId: rerunRun.id },
  ]);
  await removeFilesOfRuns(org, [first.id, retryRun.id, rerunRun.id]);
  expect(await namesOf(org)).toEqual([]);
});

test('an upload is found by name, and its link works for anyone until it expires or the file goes', async () => {
  const org = await stack.newOrganization();
  const { id } = await upload(org, 'storage', 'Größen 100%25.csv', 'a');
  await upload(org, 'storage', 'other.csv', 'b');
  const { nodes } = (await org.graphql('{ files(search: "0%") { nodes { name origin url } } }')).files;
  expect(nodes).toMatchObject([{ name: 'Größen 100%.csv', origin: 'UPLOAD' }]);
  const builder = await org.newMember({ tags: ['process:write'] });
  expect((await get(`${stack.url}/api/v1/files/${id}`, builder)).status).toBe(403);

  const { url, expiresAt } = (
    await org.graphql('mutation ($id: ID!) { createFileLink(id: $id) { url expiresAt } }', { id })
  ).createFileLink;
  const refusalOf = async (address) => (await (await get(address)).json()).detail;
  expect(await (await get(url)).text()).toBe('a');
  expect(await refusalOf(url.slice(0, -1))).toMatch('not valid');
  {
    using _clock = vi.spyOn(Date, 'now').mockReturnValue(Date.parse(expiresAt));
    expect(await refusalOf(url)).toMatch('has expired');
  }
  await org.graphql('mutation ($id: ID!) { deleteFile(id: $id) }', { id });
  expect(await refusalOf(url)).toMatch('has been deleted');
});

test('a test reads a sample file without being live, and its files are not listed and go after a day', async () => {
  const org = await stack.newOrganization();
  const { id } = await upload(org, 'samples', 'sample.csv', 'sku\nB');
  const { testProcess, testNode } = await org.graphql(
    `mutation ($file: JSON, $files: [ID!]) {
      testProcess(file: $file, files: $files) { steps(node: "write") { files { url } } }
      testNode(file: $file, node: "read", files: $files) { output }
    }`,
    { file: copying, files: [id] },
  );
  expect(testNode.output).toEqual([{ sku: 'B' }]);
  expect(await (await get(testProcess.steps[0].files[0].url, org)).text()).toBe('sku\r\nB\r\n');
  expect((await org.graphql('{ files { totalCount } }')).files.totalCount).toBe(0);

  await platform.db.tenant(org.organizationId, (tx) =>
    tx
      .update(files)
      .set({ createdAt: new Date(0) })
      .where(eq(files.id, id)),
  );
  await sweepFiles(platform);
  expect(await namesOf(org)).toEqual(['copy.csv']);
});

test('an upload may be larger than a body of text; one past the limit, or broken off, leaves nothing', async () => {
  const org = await stack.newOrganization();
  const process = await org.push(single('log'));
  function begin(length) {
    const headers = { ...org.credentials, 'content-type': 'application/pdf', 'content-length': length };
    const call = request(`${stack.url}/api/v1/processes/${process.id}/webhook`, { method: 'POST', headers });
    call.on('error', () => {}).write('%PDF');
    return call;
  }
  const tooLarge = begin(2 ** 30 + 1);
  expect((await once(tooLarge, 'response'))[0].statusCode).toBe(413);
  tooLarge.destroy();

  const broken = begin(1_000);
  await expect.poll(() => namesOf(org), PATIENTLY).toEqual(['file.pdf']);
  broken.destroy();
  await expect.poll(() => namesOf(org), PATIENTLY).toEqual([]);

  await runWith(org, process, new File([Buffer.alloc(26 * 2 ** 20)], 'large.bin'));
  expect(await rowsOf(org)).toMatchObject([{ size: 26 * 2 ** 20 }]);
});
