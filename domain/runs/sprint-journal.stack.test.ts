import { expect, test } from 'vitest';
import { Sprint } from '@/engine/sprint';
import { takeStep } from '@/engine/steps/take-step';
import { gives, graph } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { startStack } from '@/testing/stack';
import { loadRun } from './durable';
import { SprintJournal } from './sprint-journal';

const { platform, newOrganization } = await startStack({ worker: false });
const org = await newOrganization();

async function queuedRun(url) {
  const file = graph({ price: gives({ total: 7 }), call: ['http', { url }], note: gives({ done: true }) }, [
    'start > price > call > note',
  ]);
  const address = { organizationId: org.organizationId, runId: await org.startOn('durable', file) };
  const stored = await loadRun(platform, address);
  const journal = new SprintJournal(platform, address, stored.process);
  const statuses = async () =>
    Object.entries((await org.run(address.runId)).steps).map(([id, { status }]) => `${id} ${status}`);
  return { stored, journal, statuses, sprint: () => new Sprint({ ...stored, journal }).ending };
}

test('all that leads to a call is stored before it is made, and what follows it waits for a commit', async () => {
  let duringCall: string[];
  await using target = await startTarget(async (_call, response) => {
    duringCall = await run.statuses();
    response.end();
  });
  const run = await queuedRun(target.url);

  expect(await run.sprint()).toMatchObject({ state: 'done' });
  expect(duringCall).toEqual(['start SUCCEEDED', 'price SUCCEEDED', 'call RUNNING']);
  expect(await run.statuses()).toEqual(['start SUCCEEDED', 'price SUCCEEDED', 'call SUCCEEDED']);
  await run.journal.commit();
  expect((await run.statuses()).at(-1)).toBe('note SUCCEEDED');
});

test('if another host has stored a step, the sprint gives way before it calls', async () => {
  await using target = await startTarget();
  const run = await queuedRun(target.url);
  await takeStep(run.stored, { node: 'start', path: [], sources: [], cause: null, spentMs: 0 });

  expect(await run.sprint()).toBeUndefined();
  expect(target.calls).toEqual([]);
  await expect(run.journal.commit()).rejects.toThrow('stored already');
});
