import { readFileSync } from 'node:fs';
import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { system } from '@/db/system';
import { single } from '@/testing/graph';
import { act, actInBulk, readRun, restrictedTo } from '@/testing/managing';
import { startStack } from '@/testing/stack';

const stack = await startStack();

const FAILING = ['fail', { message: 'No stock' }];
const startMany = (org, process, count) =>
  Promise.all(Array.from({ length: count }, (_, n) => org.start(process, { n })));

async function preview(org, filter) {
  const query = 'query ($filter: RunFilter!) { bulkPreview(filter: $filter) { cancel retry rerun } }';
  return (await org.graphql(query, { filter })).bulkPreview;
}

test('bulk actions go through several batches, and never take up the runs that they make', async () => {
  const org = await stack.newOrganization();
  const process = await org.push(single(...FAILING));
  await startMany(org, process, 105);
  expect(await actInBulk(org, 'rerunRuns', { status: 'FAILED' })).toEqual({ affected: 105, skipped: 0 });
  expect(await org.countRuns({ status: 'FAILED' })).toBe(210);

  await act(org, 'pauseProcess', process.id);
  const both = await Promise.all([1, 2].map(() => actInBulk(org, 'retryRuns', { status: 'FAILED' })));
  expect(both[0].affected + both[1].affected).toBe(105);
  expect(await actInBulk(org, 'retryRuns', { status: 'FAILED' })).toEqual({ affected: 0, skipped: 210 });
  expect(await preview(org, {})).toEqual({ cancel: 105, retry: 0, rerun: 0 });

  expect(await actInBulk(org, 'cancelRuns', {})).toEqual({ affected: 105, skipped: 210 });
  expect(await org.countRuns({ status: 'CANCELLED' })).toBe(105);
});

test('only the latest of the runs that repeat each other is retried, or run again unless it is named', async () => {
  const org = await stack.newOrganization();
  const file = single(...FAILING);
  const first = await org.start(await org.push(file));
  const retry = (await org.finished(await act(org, 'retryRun', first))).id;
  const failedAgain = await act(org, 'rerunRun', first);
  await org.push({ ...single('log'), name: file.name });
  const booked = await act(org, 'rerunRun', first);

  expect(await preview(org, {})).toEqual({ cancel: 0, retry: 0, rerun: 1 });
  for (const mutation of ['retryRuns', 'rerunRuns'])
    expect(await actInBulk(org, mutation, { status: 'FAILED' })).toEqual({ affected: 0, skipped: 3 });
  const ids = [first, retry, failedAgain];
  expect(await actInBulk(org, 'retryRuns', { ids })).toEqual({ affected: 0, skipped: 3 });
  expect(await act(org, 'retryRun', first)).toBe(retry);
  for (const id of [retry, failedAgain]) {
    expect(await readRun(org, id, 'supersededBy { id }')).toEqual({ supersededBy: { id: booked } });
    await expect(act(org, 'retryRun', id)).rejects.toMatchObject({
      code: 'CONFLICT',
      message: expect.stringContaining(booked),
    });
  }
  expect(await actInBulk(org, 'rerunRuns', { ids })).toEqual({ affected: 1, skipped: 2 });
});

test('repeats that were stored with no lineage get theirs by the migration', async () => {
  const org = await stack.newOrganization();
  const first = await org.start(await org.push(single(...FAILING)));
  await act(org, 'rerunRun', await act(org, 'rerunRun', first));
  await act(org, 'rerunRun', first);
  const migration = readFileSync('db/migrations/0004_run_lineage.sql', 'utf8').split(
    '--> statement-breakpoint',
  );
  await system(stack.platform.db, (queries) => queries.execute(sql`update runs set first_run_id = null`));
  expect((await preview(org, {})).retry).toBe(4);
  await system(stack.platform.db, (queries) => queries.execute(sql.raw(migration.at(-1))));
  expect((await preview(org, {})).retry).toBe(1);
});

test('of the repeats of a run that are asked for at once, one starts', async () => {
  const org = await stack.newOrganization();
  const process = await org.push(single(...FAILING));
  const ids = await startMany(org, process, 10);
  await act(org, 'pauseProcess', process.id);
  const singly = ids.flatMap((id) => ['rerunRun', 'retryRun', 'rerunRun'].map((name) => act(org, name, id)));
  const inBulk = ['retryRuns', 'rerunRuns'].map((name) => actInBulk(org, name, { ids }));
  const refusals = (await Promise.allSettled([...singly, ...inBulk])).flatMap(({ reason }) => reason ?? []);
  expect(new Set(refusals.map(({ code }) => code))).toEqual(new Set(['CONFLICT']));
  expect(await org.countRuns({ status: 'QUEUED' })).toBe(10);
});

test('each part of a filter narrows it, and an empty id or list matches nothing', async () => {
  const org = await stack.newOrganization();
  const [one, other] = [await org.push(single(...FAILING)), await org.push(single('log'))];
  const early = await org.start(one);
  await org.start(other);
  const { createdAt } = await readRun(org, await org.start(one), 'createdAt');
  const count = async (filter) => (await preview(org, filter)).rerun;

  expect(await count({ processId: one.id })).toBe(2);
  expect(await count({ status: 'SUCCEEDED' })).toBe(1);
  expect(await count({ processId: one.id, createdFrom: createdAt })).toBe(1);
  expect(await count({ processId: one.id, createdBefore: createdAt })).toBe(1);
  expect(await count({ ids: [early, 'no id'] })).toBe(1);
  expect(await count({ ids: [] })).toBe(0);
  expect(await count({ processId: '' })).toBe(0);
  await expect(actInBulk(org, 'cancelRuns', { ids: Array(10_001).fill(early) })).rejects.toThrow(
    'limit of 10,000 ids',
  );
});

test('a subprocess run names its caller, and is repeated in bulk only when it is named', async () => {
  const org = await stack.newOrganization();
  const file = single(...FAILING);
  const child = await org.push(file);
  const parent = await org.finished(
    await org.start(await org.push(single('subprocess', { process: file.name }))),
  );
  const { process } = await org.graphql(
    'query ($id: ID!) { process(id: $id) { lastRun { id caller { id } } } }',
    child,
  );
  const called = process.lastRun;
  expect(called.caller).toEqual({ id: parent.id });
  expect(await readRun(await restrictedTo(org, child), called.id, 'caller { id }')).toEqual({ caller: null });

  expect((await preview(org, { ids: [called.id] })).retry).toBe(1);
  expect(await actInBulk(org, 'retryRuns', {})).toEqual({ affected: 1, skipped: 1 });
  await org.reaches((await readRun(org, parent.id, 'retry { id }')).retry.id, 'FAILED');
  expect(await org.countRuns({ processId: child.id })).toBe(2);
  await expect(act(org, 'retryRun', called.id)).rejects.toMatchObject({ code: 'CONFLICT' });

  const { successor } = await readRun(org, called.id, 'successor: supersededBy { id }');
  const again = await act(org, 'rerunRun', parent.id);
  await expect(act(org, 'retryRun', successor.id)).rejects.toThrow(again);
});

test("a key manages only its own processes' runs, and nobody another organization's", async () => {
  const [org, stranger] = [await stack.newOrganization(), await stack.newOrganization()];
  const [own, other] = [await org.push(single(...FAILING)), await org.push(single(...FAILING))];
  await org.start(own);
  const id = await org.start(other);
  const key = await restrictedTo(org, own);

  for (const mutation of ['cancelRun', 'retryRun', 'rerunRun']) {
    await expect(act(key, mutation, id)).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(act(stranger, mutation, id)).rejects.toMatchObject({ code: 'NOT_FOUND' });
    expect(await actInBulk(key, `${mutation}s`, { ids: [id] })).toEqual({ affected: 0, skipped: 0 });
    expect(await actInBulk(stranger, `${mutation}s`, {})).toEqual({ affected: 0, skipped: 0 });
  }
  for (const mutation of ['pauseProcess', 'resumeProcess']) {
    await expect(act(key, mutation, own.id)).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(act(stranger, mutation, own.id)).rejects.toMatchObject({ code: 'NOT_FOUND' });
  }
  expect(await actInBulk(key, 'rerunRuns', {})).toEqual({ affected: 1, skipped: 0 });
  expect(await org.countRuns({ processId: other.id })).toBe(1);
});
