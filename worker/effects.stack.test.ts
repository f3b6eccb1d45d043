import { activityInfo } from '@temporalio/activity';
import { expect, onTestFinished, test, vi } from 'vitest';
import { graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { startStack } from '@/testing/stack';
import { Effects } from './effects';

const stack = await startStack({ worker: false });
const [busy, quiet] = [await stack.newOrganization(), await stack.newOrganization()];
const effectLimits = { running: { each: 2, shared: 4, reserved: 1 }, queued: { each: 2, all: 4 } };

/** Holds each call whose path begins with `/held`, until it is released. */
async function startHolder() {
  const held = [];
  const hungUp = [];
  let isHolding = true;
  const target = await startTarget(({ url }, response) => {
    if (!isHolding || !url.startsWith('/held')) return sendJson(response, url);
    held.push(response.on('close', () => hungUp.push(url)));
  });
  function release() {
    isHolding = false;
    for (const response of held) sendJson(response, 'released');
  }
  const call = (path, timeoutSeconds = 170) => [
    'http',
    { url: target.url + path, method: 'POST' },
    { timeoutSeconds },
  ];
  return { ...target, held, hungUp, release, call };
}

function spyOnTaking() {
  const take = vi.spyOn(Effects.prototype, 'take');
  onTestFinished(() => take.mockRestore());
  return take.mock;
}

test("an organization's hanging calls stop at its cap, while another's go through, and the rest follow in time", async () => {
  onTestFinished(stack.startWorker({ effectLimits }));
  await using target = await startHolder();
  const taking = spyOnTaking();
  const runIds = [];
  for (const n of [1, 2]) runIds.push(await busy.startOn('temporal', single(...target.call(`/held/${n}`))));
  await expect.poll(() => target.held.length).toBe(2);
  for (const n of [3, 4, 5]) runIds.push(await busy.startOn('temporal', single(...target.call(`/${n}`, 4))));

  // Two queue, and the third is put off. It comes back after more than their timeout.
  await expect.poll(() => taking.calls.length).toBeGreaterThan(5);
  expect((await quiet.runOn('temporal', single(...target.call('/quiet')))).status).toBe('SUCCEEDED');
  expect(target.urls().sort()).toEqual(['/held/1', '/held/2', '/quiet']);

  target.release();
  for (const runId of runIds) expect((await busy.finished(runId)).status).toBe('SUCCEEDED');
  expect(target.calls).toHaveLength(6);
});

test('a stopping worker lets its calls end, and leaves those that queue to the next', async () => {
  const stop = stack.startWorker({ effectLimits });
  await using target = await startHolder();
  const taking = spyOnTaking();
  const runIds = [];
  for (const n of [1, 2, 3])
    runIds.push(await busy.startOn('temporal', single(...target.call(`/held/${n}`))));
  await expect.poll(() => [taking.calls.length, target.held.length]).toEqual([3, 2]);

  const stopped = stop().then(() => target.held.filter(({ writableEnded }) => writableEnded).length);
  await expect.poll(() => taking.settledResults.map(({ type }) => type)).toContain('fulfilled');
  target.release();
  expect([await stopped, target.calls.length]).toEqual([2, 2]);

  onTestFinished(stack.startWorker());
  for (const runId of runIds) expect((await busy.finished(runId)).status).toBe('SUCCEEDED');
  expect(target.urls().sort()).toEqual(['/held/1', '/held/2', '/held/3']);
});

test('a cancelled run cuts its calls short without waiting for a heartbeat', async () => {
  onTestFinished(stack.startWorker({ effectLimits }));
  await using target = await startHolder();
  const file = graph({ each: ['loop', { items: [1, 2, 3], concurrency: 3 }], call: target.call('/held') }, [
    'start > each:each > call',
  ]);
  const runId = await busy.startOn('temporal', file);
  await expect.poll(() => target.held.length).toBe(2);

  // As if the workflow were on another worker. Temporal's own word, which a heartbeat would bring, is ignored.
  const other = new Effects(stack.platform, new AbortController().signal);
  const { interrupt } = Effects.prototype;
  const spy = vi
    .spyOn(Effects.prototype, 'interrupt')
    .mockImplementation(async (...args) => activityInfo().isLocal && interrupt.apply(other, args));
  onTestFinished(() => spy.mockRestore());
  await busy.graphql('mutation ($id: ID!) { cancelRun(id: $id) { id } }', { id: runId });
  expect((await busy.finished(runId)).status).toBe('CANCELLED');
  await expect.poll(() => target.hungUp.length).toBe(target.calls.length);
});

test("a call's result outwaits a long outage of the database", async () => {
  onTestFinished(stack.startWorker());
  await using target = await startHolder();
  const runId = await busy.startOn('temporal', single(...target.call('/held')));
  await expect.poll(() => target.held.length).toBe(1);

  // Each of the next two tries finds that another two minutes have passed.
  const tenantAtOnce = vi.spyOn(stack.platform.db, 'tenantAtOnce');
  const failLater = () => {
    vi.setSystemTime(Date.now() + 120_000);
    return Promise.reject(Object.assign(new Error('Away'), { code: 'ECONNREFUSED' }));
  };
  onTestFinished(() => void vi.useRealTimers());
  tenantAtOnce
    .mockImplementationOnce(failLater)
    .mockImplementationOnce(() => failLater().finally(vi.useRealTimers));
  target.release();
  await expect.poll(() => tenantAtOnce.mock.calls.length).toBeGreaterThan(2);
  tenantAtOnce.mockRestore();
  expect([(await busy.finished(runId)).status, target.calls.length]).toEqual(['SUCCEEDED', 1]);
});
