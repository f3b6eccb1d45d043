import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { eq } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { files } from '@/db/schema/files';
import { system } from '@/db/system';
import { requirePublishedVersion } from '@/domain/automation/processes/queries';
import { acceptWithFiles } from '@/domain/automation/runs/arrivals';
import { gives, graph, single } from '@/testing/graph';
import { startStack } from '@/testing/stack';
import { newFile } from './new-file';
import { sweepFiles } from './sweep';

const stack = await startStack({ worker: false });
const { platform } = stack;

async function upload(org, process, sent, headers = {}) {
  const body = new FormData();
  for (const file of sent) body.append('file', file);
  const { runId } = await (await org.post(process, body, headers)).json();
  return (await org.graphql('query ($id: ID!) { run(id: $id) { output files { id url } } }', { id: runId }))
    .run;
}

/** The ids on disk, which must be those in the database. */
async function storedIds({ organizationId }) {
  const onDisk = readdirSync(join(stack.env.MILLRACE_FILES, organizationId), {
    recursive: true,
    withFileTypes: true,
  });
  const ids = onDisk
    .filter((entry) => entry.isFile())
    .map(({ name }) => name)
    .sort();
  const rows = await platform.db.tenant(organizationId, (tx) => tx.select().from(files).orderBy(files.id));
  expect(rows.map(({ id }) => id)).toEqual(ids);
  return ids;
}

const download = ({ url }, key) => fetch(url, { headers: key ? { 'x-api-key': key } : {} });
const note = new File(['note'], 'note.txt');

test('uploads reach the nodes, and come back byte for byte in a way that no browser runs', async () => {
  const org = await stack.newOrganization();
  const nodes = {
    each: ['loop', { items: '{{ input["files"]["start"] }}' }],
    name: gives({ name: '{{ $input.item.name }}' }),
  };
  const process = await org.push(graph(nodes, ['start > each:each > name']));
  const bytes = crypto.getRandomValues(new Uint8Array(60_000));
  const run = await upload(org, process, [
    new File([bytes], '納品書 (1).html', { type: 'text/html' }),
    new File([], 'empty.js', { type: 'text/javascript' }),
  ]);
  expect(run.output).toEqual([{ name: '納品書 (1).html' }, { name: 'empty.js' }]);

  const [page, script] = await Promise.all(run.files.map((file) => download(file, org.key)));
  expect(await page.bytes()).toEqual(bytes);
  expect(Object.fromEntries(page.headers)).toMatchObject({
    'content-disposition': `attachment; filename="___ (1).html"; filename*=UTF-8''%E7%B4%8D%E5%93%81%E6%9B%B8%20%281%29.html`,
    'content-security-policy': "sandbox; default-src 'none'",
    'x-content-type-options': 'nosniff',
  });
  expect([script.headers.get('content-type'), await script.text()]).toEqual(['application/octet-stream', '']);
});

test('a file is only for those who may read its process', async () => {
  const [org, stranger] = [await stack.newOrganization(), await stack.newOrganization()];
  const [process, other] = [await org.push(single('log')), await org.push(single('log'))];
  const [file] = (await upload(org, process, [note])).files;
  const keyFor = async ({ id }) =>
    (
      await org.graphql(
        'mutation ($id: ID!) { createApiKey(input: { name: "k", allowedProcessIds: [$id] }) { key } }',
        { id },
      )
    ).createApiKey.key;
  const keys = [await keyFor(process), undefined, await keyFor(other), stranger.key];
  expect(await Promise.all(keys.map(async (key) => (await download(file, key)).status))).toEqual([
    200, 401, 403, 404,
  ]);
  expect((await download({ url: `${file.url}x` }, org.key)).status).toBe(404);
});

test('repeats of a call, even at once, leave only the files of the first', async () => {
  const org = await stack.newOrganization();
  const process = await org.push(single('log'));
  const runs = await Promise.all(
    [1, 2, 3].map(() => upload(org, process, [note, note], { 'idempotency-key': 'once' })),
  );
  expect(runs[0].files).toHaveLength(2);
  expect(await storedIds(org)).toEqual(runs[0].files.map(({ id }) => id));
});

test('a disk that fills up accepts no run and keeps no file', async () => {
  const org = await stack.newOrganization();
  const version = await requirePublishedVersion(platform, org.actor, (await org.push(single('log'))).id);
  let room = 1;
  const write = (file, bytes) =>
    room-- === 0 ? Promise.reject(new Error('ENOSPC')) : platform.files.write(file, bytes);
  const arrived = [1, 2].map((size) => newFile('a', '', new Uint8Array(size)));
  await expect(
    acceptWithFiles(
      { ...platform, files: { ...platform.files, write } },
      version,
      { type: 'webhook', value: {} },
      arrived,
    ),
  ).rejects.toThrow('ENOSPC');
  expect([await org.countRuns(), await storedIds(org)]).toEqual([0, []]);
});

test('after a crash, the sweep keeps a file whose run was stored and removes one whose run was not', async () => {
  const org = await stack.newOrganization();
  const process = await org.push(single('log'));
  const [kept] = (await upload(org, process, [note])).files;
  const version = await requirePublishedVersion(platform, org.actor, process.id);
  const dying = { ...platform, intake: { store: () => Promise.reject(new Error('gone')) } };
  await expect(
    acceptWithFiles(dying, version, { type: 'webhook', value: {} }, [newFile('a', '', new Uint8Array(1))]),
  ).rejects.toThrow('gone');
  await sweepFiles(platform);
  expect(await storedIds(org)).toHaveLength(2);

  await system(platform.db, (queries) =>
    queries
      .update(files)
      .set({ runId: null, createdAt: new Date(0) })
      .where(eq(files.processId, process.id)),
  );
  await sweepFiles(platform);
  expect(await storedIds(org)).toEqual([kept.id]);
});
