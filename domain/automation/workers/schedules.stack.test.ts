import { eq } from 'drizzle-orm';
import { expect, onTestFinished, test } from 'vitest';
import { processes } from '@/db/schema/processes';
import { triggerPolls, triggers } from '@/db/schema/triggers';
import { system } from '@/db/system';
import { recordPoll } from '@/domain/access/installation/heartbeats';
import { graph, single } from '@/testing/graph';
import { startStack } from '@/testing/stack';
import { fireDueSchedules } from './schedules';

const stack = await startStack({ worker: false });
const { platform } = stack;
const org = await stack.newOrganization();

const DAY = 86_400_000;
const DAILY = { intervalSeconds: 86_400 };
const scheduled = (config) => graph({ start: ['trigger.schedule', config] }, []);
const change = (table, values, where) =>
  system(platform.db, (queries) => queries.update(table).set(values).where(where));
const makeDue = ({ id }, dueAt) => change(triggers, { dueAt, checkAt: dueAt }, eq(triggers.processId, id));
const setPaused = ({ id }, paused) => change(processes, { paused }, eq(processes.id, id));
const daysAgo = (days) => new Date(Math.floor((Date.now() - days * DAY) / 1000) * 1000);

async function triggerOf({ id }) {
  const query =
    'query ($id: ID!) { process(id: $id) { trigger { status lastPollAt lastEventAt lastError { message } nextTimes } } }';
  return (await org.graphql(query, { id })).process.trigger;
}

async function inputsOf({ id }) {
  const { runs } = await org.graphql(
    'query ($id: ID) { runs(processId: $id, first: 100) { nodes { input } } }',
    { id },
  );
  return runs.nodes.map(({ input }) => input).reverse();
}

test('after downtime one run catches up, though several workers come back at once', async () => {
  const process = await org.push(scheduled({ cron: '0 0 29 2 *', body: { report: 'leap' } }));
  await makeDue(process, new Date('2000-02-29'));
  await Promise.all([1, 2, 3].map(() => fireDueSchedules(platform)));
  await fireDueSchedules(platform);
  expect(await inputsOf(process)).toEqual([
    { triggered_at: '2000-02-29T00:00:00Z', cron_expression: '0 0 29 2 *', report: 'leap' },
  ]);
  const { nextTimes } = await triggerOf(process);
  expect(new Set(nextTimes).size).toBe(5);
  for (const time of nextTimes)
    expect([time.slice(5), new Date(time) > new Date()]).toEqual(['02-29T00:00:00.000Z', true]);
});

test('a worker that dies between starting the run and noting it leaves no second run', async () => {
  const process = await org.push(scheduled(DAILY));
  const dueAt = daysAgo(0.5);
  for (const _ of [1, 2]) {
    await makeDue(process, dueAt);
    await fireDueSchedules(platform);
  }
  expect(await inputsOf(process)).toHaveLength(1);
  expect(Date.parse((await triggerOf(process)).nextTimes[0])).toBe(dueAt.getTime() + DAY);
});

test('a paused process neither fires nor catches up', async () => {
  const process = await org.push(scheduled(DAILY));
  await setPaused(process, true);
  await makeDue(process, daysAgo(3.5));
  await fireDueSchedules(platform);
  expect(await triggerOf(process)).toMatchObject({ status: 'PAUSED', nextTimes: [] });
  await setPaused(process, false);
  await fireDueSchedules(platform);
  expect(await inputsOf(process)).toEqual([]);
});

test('publishing again keeps the due time, unless the timing or the trigger has changed', async () => {
  const { name } = scheduled(DAILY);
  const process = await org.push({ ...scheduled(DAILY), name });
  const dueAt = daysAgo(-0.5);
  await makeDue(process, dueAt);
  const nextAfter = async (file) => (await triggerOf(await org.push({ ...file, name }))).nextTimes[0];
  expect(await nextAfter(scheduled({ ...DAILY, body: { a: 1 } }))).toBe(dueAt.toISOString());
  expect(await nextAfter(scheduled({ cron: '0 0 1 1 *' }))).toMatch(/-01-01T00:00:00/);
  await makeDue(process, daysAgo(1));
  expect(await nextAfter(single('log'))).toBeUndefined();
  await fireDueSchedules(platform);
  expect(await inputsOf(process)).toEqual([]);
});

test('a schedule never looks active while it is dead', async () => {
  const process = await org.push(scheduled(DAILY));
  await recordPoll(platform, 'trigger.schedule');
  await change(triggerPolls, { polledAt: daysAgo(1) });
  expect(await triggerOf(process)).toMatchObject({ status: 'OVERDUE', lastEventAt: null });

  const dueAt = daysAgo(0.5);
  await makeDue(process, dueAt);
  const log = platform.log.child({}, { level: 'silent' });
  await fireDueSchedules({ ...platform, log, intake: { store: () => Promise.reject(new Error('full')) } });
  expect(await triggerOf(process)).toMatchObject({
    status: 'FAILING',
    lastError: { message: expect.any(String) },
  });

  await makeDue(process, dueAt);
  await fireDueSchedules(platform);
  await recordPoll(platform, 'trigger.schedule');
  expect(await triggerOf(process)).toMatchObject({
    status: 'ACTIVE',
    lastError: null,
    lastEventAt: expect.any(String),
  });
});

test('with two workers, each second fires once', async () => {
  await change(triggerPolls, { polledAt: daysAgo(1) });
  for (const stop of [stack.startWorker(), stack.startWorker()]) onTestFinished(stop);
  const both = [
    await org.push(scheduled({ intervalSeconds: 1 })),
    await org.push(scheduled({ cron: '* * * * * *' })),
  ];
  for (const process of both) {
    await expect.poll(async () => (await inputsOf(process)).length, { timeout: 60_000 }).toBeGreaterThan(2);
    const times = (await inputsOf(process)).map((input) => input.triggered_at);
    expect(times).toEqual([...new Set(times)].sort());
    expect((await triggerOf(process)).status).toBe('ACTIVE');
  }
});
