import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { system } from '@/db/system';
import { graph, single } from '@/testing/graph';
import { act, startBreakable } from '@/testing/managing';
import { HOSTS, startStack } from '@/testing/stack';

const stack = await startStack();
const query = (statement) => system(stack.platform.db, (queries) => queries.execute(statement));

const FIGURES = `{ runStatistics {
  totals { total queued waiting succeeded failed cancelled failureRate }
  processes(durations: false) { processName total p50Ms }
  nodes { node name steps failures }
} }`;

async function figuresOf(client) {
  const { totals, processes, nodes } = (await client.graphql(FIGURES)).runStatistics;
  return { totals, processes, nodes: Object.fromEntries(nodes.map(({ node, ...rest }) => [node, rest])) };
}

/** The figures, which must be the same once the worker has counted the runs and they have been deleted. */
async function lastingFiguresOf(org) {
  const before = await figuresOf(org);
  const ended = sql`runs where organization_id = ${org.organizationId} and finished_at is not null`;
  await expect
    .poll(() => query(sql`select from ${ended} and not counted`), { timeout: 60_000 })
    .toHaveLength(0);
  await query(sql`delete from ${ended}`);
  expect(await figuresOf(org)).toEqual(before);
  return before;
}

async function countFailedAt(org, node) {
  const { runs } = await org.graphql('query ($node: String) { runs(failedNode: $node) { totalCount } }', {
    node,
  });
  return runs.totalCount;
}

test('a retry is a run of its own, and the steps that it kept count once', async () => {
  const org = await stack.newOrganization();
  await using target = await startBreakable('/label', '/ship');
  const nodes = { label: target.call('/label', { onError: 'continue' }), ship: target.call('/ship') };
  const failed = await org.runOn('durable', graph(nodes, ['start > label > ship']));
  target.broken.clear();
  await org.reaches(await act(org, 'retryRun', failed.id), 'SUCCEEDED');
  expect(await countFailedAt(org, 'label')).toBe(1);
  expect(await lastingFiguresOf(org)).toMatchObject({
    totals: { total: 2, succeeded: 1, failed: 1, failureRate: 0.5 },
    nodes: { start: { steps: 1 }, label: { steps: 1, failures: 1 }, ship: { steps: 2, failures: 1 } },
  });
});

test.each(HOSTS)('%s: a failure is blamed on its node, and not on the try around it', async (host) => {
  const org = await stack.newOrganization();
  const nodes = { attempt: ['try'], 'prüfe-1': ['fail', { message: '\0 "node":"attempt"' }] };
  await org.runOn(host, graph(nodes, ['start > attempt:try > prüfe-1']));
  expect([await countFailedAt(org, 'attempt'), await countFailedAt(org, 'prüfe-1')]).toEqual([0, 1]);
  expect((await lastingFiguresOf(org)).nodes).toMatchObject({
    attempt: { steps: 1, failures: 0 },
    'prüfe-1': { steps: 1, failures: 1 },
  });
});

test('a run that has not ended counts by its status now', async () => {
  const org = await stack.newOrganization();
  const [process, other] = [
    await org.push(single('approval', { message: 'Ship it?' })),
    await org.push(single('log')),
  ];
  const runId = await org.start(process);
  await org.reaches(runId, 'WAITING');
  expect((await figuresOf(org)).totals).toMatchObject({ total: 1, waiting: 1, failureRate: null });
  const waitingIn = async ({ id }) =>
    (await org.graphql(`{ approvals(status: PENDING, processId: "${id}") { totalCount } }`)).approvals
      .totalCount;
  expect([await waitingIn(process), await waitingIn(other)]).toEqual([1, 0]);
  await org.finished(await act(org, 'cancelRun', runId));
  expect((await lastingFiguresOf(org)).totals).toMatchObject({ total: 1, waiting: 0, cancelled: 1 });
});

test('figures need the analytics tag, and give names to someone who has no other', async () => {
  const org = await stack.newOrganization();
  const file = { ...single('log'), name: 'Book stock' };
  file.nodes[1].label = 'Note it';
  await org.post(await org.push(file));
  expect(await (await org.newMember({ tags: ['process:write'] })).refusal(FIGURES)).toBe('FORBIDDEN');
  expect(await figuresOf(await org.newMember({ tags: ['analytics:read'] }))).toMatchObject({
    processes: [{ processName: 'Book stock', total: 1, p50Ms: null }],
    nodes: { it: { name: 'Note it', steps: 1 } },
  });
});

test('a trigger that cannot start its process is dead, unless the process is paused', async () => {
  const org = await stack.newOrganization();
  const [broken, sound] = [await org.push(single('log')), await org.push(single('log'))];
  const fault = JSON.stringify({ message: 'It is broken.', at: new Date() });
  await query(sql`update triggers set last_error = ${fault} where process_id = ${broken.id}`);
  const dead = async (processId?: string) =>
    (
      await org.graphql(
        'query ($processId: ID) { dead: processesWithDeadTriggers(processId: $processId) { id } }',
        { processId },
      )
    ).dead;
  expect([await dead(), await dead(sound.id)]).toEqual([[{ id: broken.id }], []]);
  await act(org, 'pauseProcess', broken.id);
  expect(await dead()).toEqual([]);
});
