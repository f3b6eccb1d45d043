import { Client, Connection } from '@temporalio/client';
import { eq, sql } from 'drizzle-orm';
import { afterAll, expect, test } from 'vitest';
import { runs } from '@/db/schema/runs';
import { gives, graph } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { startStack } from '@/testing/stack';
import { workflowIdOf } from '@/workflows/client';
import { WORKFLOW_TYPE } from '@/workflows/contract';
import { requirePublishedVersion } from '../processes/queries';
import { Recovery } from '../workers/recovery';
import { newRun } from './accept';
import { abandonIfStalled } from './stalls';

const { env, platform, newOrganization } = await startStack();
const org = await newOrganization();
const connection = await Connection.connect({ address: env.TEMPORAL_ADDRESS });
afterAll(() => connection.close());
const { workflow } = new Client({ connection });

const addressOf = (runId) => ({ organizationId: org.organizationId, runId });
const executionOf = async (runId) => (await workflow.getHandle(workflowIdOf(runId)).describe()).runId;
const inTenant = (work) => platform.db.tenant(org.organizationId, work);

test.each([
  ['fails every task', 'noSuchWorkflow', env.TEMPORAL_TASK_QUEUE],
  ['is on a task queue that nobody reads', WORKFLOW_TYPE, 'an earlier setting'],
])('recovery replaces a workflow that %s', async (_, type, taskQueue) => {
  const { id } = await org.push(graph({ end: gives({ ended: true }) }, ['start > end']));
  const version = await requirePublishedVersion(platform, org.actor, id);
  const run = newRun(version, { type: 'manual', input: { value: {}, files: [] } });
  await workflow.start(type, {
    workflowId: workflowIdOf(run.id),
    taskQueue,
    args: [addressOf(run.id)],
    workflowTaskTimeout: '1s',
  });
  await platform.intake.store({ ...run, createdAt: new Date(Date.now() - 61_000) });

  // Each check is brought forward, to spare the test the time between them.
  async function statusAfterCheck() {
    const due = sql`case when finished_at is null then now() end`;
    await inTenant((tx) => tx.update(runs).set({ checkAt: due }).where(eq(runs.id, run.id)));
    return (await org.run(run.id)).status;
  }
  await expect.poll(statusAfterCheck, { interval: 3_000 }).toBe('SUCCEEDED');
  expect((await org.run(run.id)).output).toEqual({ ended: true });
});

test('a workflow with nothing to do is ended at the second look, and one with a call out is left alone', async () => {
  const held = [];
  await using target = await startTarget((_call, response) => held.push(response));
  const nodes = {
    call: ['http', { url: target.url }, { timeoutSeconds: 150 }],
    pause: ['wait', { days: 1 }],
  };
  const runId = await org.startOn('temporal', graph(nodes, ['start > call > pause']));
  await expect.poll(() => held).toHaveLength(1);
  const first = await executionOf(runId);
  const stateOfWorkflow = async () =>
    (await workflow.getHandle(workflowIdOf(runId), first).describe()).status.name;

  const suspects = new Map();
  for (const _ of [1, 2, 3]) await abandonIfStalled(platform, suspects, addressOf(runId));
  expect(await stateOfWorkflow()).toBe('RUNNING');

  sendJson(held[0], {});
  await org.reaches(runId, 'WAITING');
  await expect.poll(() => platform.workflows.signOfStall(addressOf(runId))).toBe('it has nothing to do');
  await abandonIfStalled(platform, suspects, addressOf(runId));
  expect(await stateOfWorkflow()).toBe('RUNNING');
  await abandonIfStalled(platform, suspects, addressOf(runId));
  expect(await stateOfWorkflow()).toBe('TERMINATED');
});

test('checking on a run that is only slow gives its workflow no work, unless there is news for it', async () => {
  await using target = await startTarget(() => {});
  const runId = await org.startOn(
    'durable',
    graph({ call: ['http', { url: target.url }, { timeoutSeconds: 150 }] }, ['start > call']),
  );
  await expect.poll(() => target.calls).toHaveLength(1);
  const change = (values) => inTenant((tx) => tx.update(runs).set(values).where(eq(runs.id, runId)));
  const signals = async () =>
    (await workflow.getHandle(workflowIdOf(runId)).fetchHistory()).events.filter(
      (event) => event.workflowExecutionSignaledEventAttributes,
    );

  for (const _ of [1, 2, 3]) {
    await change({ checkAt: new Date(0) });
    await new Recovery(platform).recoverRuns();
  }
  expect(await signals()).toEqual([]);
  // As when the server that stored a cancellation died before it could send its wake signal.
  await change({ checkAt: new Date(0), cancelRequested: true });
  expect((await org.finished(runId)).status).toBe('CANCELLED');
});
