import { eq } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { runs } from '@/db/schema/runs';
import { system } from '@/db/system';
import { graph, single } from '@/testing/graph';
import { HOSTS, startStack } from '@/testing/stack';
import { requirePublishedVersion } from '../processes/queries';
import { acceptRun } from '../runs/accept';
import { reportFailures } from './failures';

const stack = await startStack();
const { platform } = stack;

const FAIL = ['fail', { message: 'No stock', code: 'STOCK' }];
const failing = () => single(...FAIL);
const listener = (config = {}, node = ['log']) =>
  graph({ start: ['trigger.failure', config], it: node }, ['start > it']);

async function heardBy(org, { id }) {
  const { runs } = await org.graphql('query ($id: ID) { runs(processId: $id) { nodes { id input } } }', {
    id,
  });
  return runs.nodes;
}

test.each(HOSTS)('a worker tells a listener of a failed %s run, and only once', async (host) => {
  const org = await stack.newOrganization();
  const [file, process] = [failing(), await org.push(listener())];
  await org.runOn(host, single('log'));
  const { id } = await org.runOn(host, file, { order: 7 });
  await expect.poll(() => heardBy(org, process), { timeout: 60_000 }).toHaveLength(1);

  await system(platform.db, (queries) =>
    queries.update(runs).set({ failureUnreported: true }).where(eq(runs.id, id)),
  );
  await Promise.all([reportFailures(platform), reportFailures(platform)]);
  expect((await heardBy(org, process)).map(({ input }) => input)).toEqual([
    {
      run: {
        id,
        trigger: 'manual',
        startedAt: expect.any(String),
        failedAt: expect.any(String),
        callerRunId: null,
      },
      process: { id: expect.any(String), name: file.name },
      error: { message: 'No stock', node: 'it', code: 'STOCK' },
      input: { order: 7 },
    },
  ]);
  expect(
    await system(platform.db, async (queries) => queries.$count(runs, eq(runs.failureUnreported, true))),
  ).toBe(0);
});

test('a listener hears only the processes that it names, in its own organization', async () => {
  const [org, stranger] = [await stack.newOrganization(), await stack.newOrganization()];
  const file = failing();
  const named = await org.push(listener({ processes: [file.name] }));
  const foreign = await stranger.push(listener());
  for (const each of [file, failing()]) await org.start(await org.push(each));
  await reportFailures(platform);
  expect(await heardBy(org, named)).toMatchObject([{ input: { process: { name: file.name } } }]);
  expect(await heardBy(stranger, foreign)).toEqual([]);
});

test("a listener's own failure, or that of its subprocess or repeat, starts nothing", async () => {
  const org = await stack.newOrganization();
  const [first] = [await org.push(listener({}, FAIL)), await org.push(listener({}, FAIL))];
  const process = await org.push(failing());
  await org.start(process);
  await reportFailures(platform);

  const version = await requirePublishedVersion(platform, org.actor, process.id);
  const accept = (trigger) =>
    acceptRun(platform, version, { type: 'subprocess', input: { value: {}, files: [] }, ...trigger });
  const calledBy = (runId) => ({ caller: { runId, step: { node: 'it', path: [] }, processIds: [] } });
  const [{ id }] = await heardBy(org, first);
  const child = await accept(calledBy(id));
  await accept(calledBy(child.runId));
  await accept({ type: 'manual', repeatsRunId: id });
  await reportFailures(platform);
  await reportFailures(platform);
  expect(await org.countRuns({ status: 'FAILED' })).toBe(6);
});
