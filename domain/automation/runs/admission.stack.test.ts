import { expect, onTestFinished, test } from 'vitest';
import { admitAllRuns } from '@/domain/automation/workers/admission';
import { openPlatform } from '@/runtime/wiring/wiring';
import { graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { act, actInBulk, readRun, startBreakable } from '@/testing/managing';
import { startStack } from '@/testing/stack';

const stack = await startStack();
const org = await stack.newOrganization();

const WAITING = { timeout: 60_000 };

async function startInOrder(process, count) {
  const ids = [];
  for (let n = 0; n < count; n += 1) ids.push(await org.start(process, { n }));
  return ids;
}

/** After an admission has run to its end, so that a run that is still held was refused by it. */
async function heldAmong(ids) {
  await admitAllRuns(stack.platform);
  return Promise.all(ids.map(async (id) => (await readRun(org, id, 'held')).held));
}

/** A process whose runs each make one call, which stays open until it is released. */
async function startGate(settings) {
  const open = [];
  const target = await startTarget((_call, response) => open.push(response));
  onTestFinished(() => target[Symbol.asyncDispose]());
  const file = graph(
    { it: ['http', { url: `${target.url}/{{ n }}` }, { timeoutSeconds: 600 }] },
    ['start > it'],
    settings,
  );
  return {
    file,
    process: await org.push(file),
    urls: target.urls,
    reaches: (calls) => expect.poll(() => target.calls.length, WAITING).toBe(calls),
    release: () => sendJson(open.shift(), {}),
  };
}

test.for([
  ['pure', single('log')],
  ['durable', single('wait', { seconds: 0.05 })],
])('a paused %s process accepts runs and holds them until it is resumed', async ([, file]) => {
  const process = await org.push(file);
  await act(org, 'pauseProcess', process.id);
  const response = await org.post(process, { n: 1 });
  expect(response.status).toBe(202);
  const ids = [(await response.json()).runId, await org.start(process)];
  expect(await heldAmong(ids)).toEqual([true, true]);
  expect(await readRun(org, ids[0], 'status process { paused }')).toEqual({
    status: 'QUEUED',
    process: { paused: true },
  });

  await act(org, 'resumeProcess', process.id);
  for (const id of ids) await org.reaches(id, 'SUCCEEDED');
});

test('a pause lets a begun run end, and starts no other in its slot', async () => {
  const gate = await startGate({ maxConcurrentRuns: 1 });
  const [begun, next] = await startInOrder(gate.process, 2);
  await gate.reaches(1);
  await act(org, 'pauseProcess', gate.process.id);
  gate.release();
  await org.reaches(begun, 'SUCCEEDED');
  expect(await heldAmong([next])).toEqual([true]);
});

test('a limit admits the oldest run first, and passes over a held run that is cancelled', async () => {
  const gate = await startGate({ maxConcurrentRuns: 1, mode: 'express' });
  const ids = await startInOrder(gate.process, 4);
  expect(await heldAmong(ids)).toEqual([false, true, true, true]);
  await act(org, 'cancelRun', ids[1]);
  expect(await org.run(ids[1])).toMatchObject({ status: 'CANCELLED', steps: {} });

  for (const calls of [1, 2, 3]) {
    await gate.reaches(calls);
    gate.release();
  }
  await org.reaches(ids[3], 'SUCCEEDED');
  expect(gate.urls()).toEqual(['/0', '/2', '/3']);
});

test('two workers, and admissions from another server, never exceed the limit', async () => {
  const stopSecondWorker = stack.startWorker();
  await using elsewhere = openPlatform(stack.env);
  const gate = await startGate({ maxConcurrentRuns: 3 });
  const ids = await Promise.all(Array.from({ length: 9 }, (_, n) => org.start(gate.process, { n })));

  for (const admitted of [3, 6, 9]) {
    await Promise.all([1, 2, 3].flatMap(() => [admitAllRuns(elsewhere), admitAllRuns(stack.platform)]));
    await gate.reaches(admitted);
    expect((await heldAmong(ids)).filter((held) => !held)).toHaveLength(admitted);
    for (let slot = 0; slot < 3; slot += 1) gate.release();
  }
  for (const id of ids) await org.reaches(id, 'SUCCEEDED');
  expect(new Set(gate.urls()).size).toBe(9);
  await stopSecondWorker();
});

test('publishing a version without the limit lets the held runs go', async () => {
  const gate = await startGate({ maxConcurrentRuns: 1 });
  await startInOrder(gate.process, 3);
  await gate.reaches(1);
  await org.push({ ...gate.file, settings: {} });
  await gate.reaches(3);
});

test('cancelling in bulk starts none of the held runs', async () => {
  const gate = await startGate({ maxConcurrentRuns: 1 });
  const [begun, ...held] = await startInOrder(gate.process, 4);
  await gate.reaches(1);
  expect(await actInBulk(org, 'cancelRuns', { processId: gate.process.id })).toEqual({
    affected: 4,
    skipped: 0,
  });
  await org.reaches(begun, 'CANCELLED');
  for (const id of held) expect(Object.keys((await org.reaches(id, 'CANCELLED')).steps)).toEqual([]);
});

test('a retry is held too, and one that is cancelled while held can be retried', async () => {
  await using target = await startBreakable('/ship');
  const process = await org.push(
    graph(
      { guard: ['try'], pick: target.call('/pick'), ship: target.call('/ship'), tidy: target.call('/tidy') },
      ['start > guard:try > pick > ship', 'guard:finally > tidy'],
    ),
  );
  const failed = await org.finished(await org.start(process));
  await act(org, 'pauseProcess', process.id);
  const held = await act(org, 'retryRun', failed.id);
  expect(await heldAmong([held])).toEqual([true]);
  await act(org, 'cancelRun', held);
  expect((await org.run(held)).steps.guard.status).toBe('CANCELLED');

  target.broken.clear();
  await act(org, 'resumeProcess', process.id);
  await org.reaches(await act(org, 'retryRun', held), 'SUCCEEDED');
  expect(target.urls().slice(3)).toEqual(['/ship', '/tidy']);
});

test('two processes with a limit of one that call each other both end', async () => {
  const open = [];
  await using target = await startTarget((_call, response) => {
    // Answers once both have their slots.
    if (open.push(response) === 2) for (const each of open) sendJson(each, {});
  });
  const calling = (name, other) => {
    const nodes = {
      first: ['if', { when: '$trigger.n == 0' }],
      meet: ['http', { url: target.url }],
      call: ['subprocess', { process: other }],
    };
    return org.push({
      ...graph(nodes, ['start > first:true > meet > call'], { maxConcurrentRuns: 1 }),
      name,
    });
  };
  const processes = [await calling('Pick', 'Pack'), await calling('Pack', 'Pick')];
  const ids = await Promise.all(processes.map((process) => org.start(process, { n: 0 })));
  for (const id of ids) expect((await org.finished(id)).status).toBe('SUCCEEDED');
});
