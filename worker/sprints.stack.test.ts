import { Client, Connection } from '@temporalio/client';
import { afterAll, expect, test } from 'vitest';
import { graph } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { startStack } from '@/testing/stack';
import { workflowIdOf } from '@/workflows/driver';

const stack = await startStack();
const org = await stack.newOrganization();
const connection = await Connection.connect({ address: stack.env.TEMPORAL_ADDRESS });
afterAll(() => connection.close());

const workflowOf = (runId) => new Client({ connection }).workflow.getHandle(workflowIdOf(runId));

async function activitiesOf(runId) {
  await workflowOf(runId).result();
  const { events } = await workflowOf(runId).fetchHistory();
  return events.filter((event) => event.activityTaskScheduledEventAttributes).length;
}

/** A process that has shown itself to be quick. Its first call does as the run's input says. */
async function quickProcess() {
  const held = [];
  const target = await startTarget(({ url }, response, calls) => {
    if (url === '/hang') held.push(response);
    else sendJson(response, url, url === '/flaky' && calls.at(-2)?.url !== url ? 503 : 200);
  });
  const file = graph(
    {
      guard: ['try'],
      first: ['http', { url: `${target.url}/{{ how }}` }, { retry: { maxAttempts: 2 } }],
      second: ['http', { url: `${target.url}/second` }],
      tidy: ['http', { url: `${target.url}/tidy` }],
    },
    ['start > guard:try > first > second', 'guard:finally > tidy'],
  );
  const process = await org.push(file);
  const warmUp = async () => activitiesOf((await org.finished(await org.start(process, { how: 'well' }))).id);
  expect(await warmUp()).toBe(3);
  await expect.poll(warmUp).toBe(0);
  target.calls.length = 0;
  return { ...target, held, start: (how) => org.start(process, { how }) };
}

test('a quick process needs no activities, and still stores its steps before each call', async () => {
  await using quick = await quickProcess();
  const runId = await quick.start('hang');
  await expect.poll(quick.urls).toEqual(['/hang']);
  const { mode, steps } = await org.run(runId);
  expect([mode, steps.start.status, steps.first.status]).toEqual(['DURABLE', 'SUCCEEDED', 'RUNNING']);
  sendJson(quick.held[0], 'at last');
  expect((await org.finished(runId)).status).toBe('SUCCEEDED');
  expect(quick.urls()).toEqual(['/hang', '/second', '/tidy']);
});

test("a retry's wait passes the run to the workflow, which repeats nothing", async () => {
  await using quick = await quickProcess();
  const run = await org.finished(await quick.start('flaky'));
  expect([run.status, run.steps.first.attempts]).toEqual(['SUCCEEDED', 2]);
  expect(quick.urls()).toEqual(['/flaky', '/flaky', '/second', '/tidy']);
  expect(await activitiesOf(run.id)).toBeGreaterThan(0);
});

test('a call that hangs can be cancelled, and the next run goes by activities again', async () => {
  await using quick = await quickProcess();
  const runId = await quick.start('hang');
  await expect.poll(quick.urls).toEqual(['/hang']);
  await org.graphql('mutation ($runId: ID!) { cancelRun(id: $runId) { id } }', { runId });
  expect((await org.finished(runId)).status).toBe('CANCELLED');
  expect(quick.urls()).toEqual(['/hang', '/tidy']);
  expect(await activitiesOf((await org.finished(await quick.start('well'))).id)).toBe(3);
});

test('a workflow that is lost and started afresh waits for the call in flight', async () => {
  await using quick = await quickProcess();
  const runId = await quick.start('hang');
  await expect.poll(quick.urls).toEqual(['/hang']);
  await workflowOf(runId).terminate();
  await stack.platform.driver.nudge({ organizationId: org.organizationId, runId });
  const eventsSoFar = async () => (await workflowOf(runId).fetchHistory()).events;
  await expect
    .poll(async () => (await eventsSoFar()).some((event) => event.workflowTaskStartedEventAttributes))
    .toBe(true);
  sendJson(quick.held[0], 'at last');
  expect((await org.finished(runId)).status).toBe('SUCCEEDED');
  expect(quick.urls()).toEqual(['/hang', '/second', '/tidy']);
});
