import { Client, Connection, WorkflowNotFoundError } from '@temporalio/client';
import { eq } from 'drizzle-orm';
import { afterAll, describe, expect, test } from 'vitest';
import { runs } from '@/db/schema/runs';
import { gives, graph } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { act } from '@/testing/managing';
import { HOSTS, startStack } from '@/testing/stack';
import { workflowIdOf } from '@/workflows/client';
import { requirePublishedVersion } from '../processes/queries';
import { acceptRun } from './accept';
import { InlineRuns } from './inline-runs';

// So long that a slow machine causes no hand-off.
const { env, platform, newOrganization } = await startStack({ env: { MILLRACE_INLINE_MS: '600000' } });
const org = await newOrganization();
const connection = await Connection.connect({ address: env.TEMPORAL_ADDRESS });
afterAll(() => connection.close());

const workflowOf = (runId) => new Client({ connection }).workflow.getHandle(workflowIdOf(runId));

function hasWorkflow(runId) {
  return workflowOf(runId)
    .describe()
    .then(
      () => true,
      (error) => (error instanceof WorkflowNotFoundError ? false : Promise.reject(error)),
    );
}

/** It holds calls to `/hang…` until they are released, and fails the first to `/flaky`. */
async function startPartner() {
  const held = [];
  const target = await startTarget(({ url }, response, calls) => {
    if (url.startsWith('/hang')) held.push(response);
    else sendJson(response, url, url === '/flaky' && calls.at(-2)?.url !== url ? 503 : 200);
  });
  return {
    ...target,
    call: (path, settings?) => ['http', { method: 'POST', url: `${target.url}/${path}` }, settings],
    hasGot: (...urls) => expect.poll(() => target.urls().sort()).toEqual(urls.sort()),
    release: () => held.splice(0).forEach((response) => void sendJson(response, 'at last')),
  };
}

async function startWith(changes, file) {
  const version = await requirePublishedVersion(platform, org.actor, (await org.push(file)).id);
  const trigger = { type: 'manual', input: { value: {}, files: [] } };
  return (await acceptRun({ ...platform, ...changes }, version, trigger)).runId;
}

const statusesOf = ({ steps }) => Object.entries(steps).map(([id, { status }]) => `${id} ${status}`);

test('a durable run is stored up to each call before it is made, and needs no workflow for a wait that it never reaches', async () => {
  await using partner = await startPartner();
  const file = graph(
    {
      price: gives({ total: 7 }),
      first: partner.call('hang'),
      check: ['if', { when: 'status != 200' }],
      pause: ['wait', { seconds: 60 }],
      second: partner.call('second'),
      answer: ['respond', { body: '{{ data }}' }],
    },
    ['start > price > first > check:true > pause', 'check:false > second > answer'],
  );
  const process = await org.push(file);
  const answering = org.post(process, {}, { 'idempotency-key': 'once' });
  await partner.hasGot('/hang');
  const runId = partner.calls[0].headers['idempotency-key'].split('.')[0];
  const during = await org.run(runId);
  expect([during.mode, ...statusesOf(during)]).toEqual([
    'DURABLE',
    'start SUCCEEDED',
    'price SUCCEEDED',
    'first RUNNING',
  ]);

  const repeating = org.post(process, {}, { 'idempotency-key': 'once' });
  partner.release();
  expect(await (await answering).text()).toBe('/second');
  expect(await org.run(runId)).toMatchObject({ status: 'SUCCEEDED', output: '/second' });
  expect(await (await repeating).text()).toBe('/second');
  expect([partner.urls(), await hasWorkflow(runId)]).toEqual([['/hang', '/second'], false]);
});

describe('Temporal goes on from the stored steps and variables, and repeats nothing', () => {
  const chain = (partner, middle) =>
    graph(
      {
        keep: ['variable', { name: 'dock', value: 4 }],
        first: partner.call('first'),
        middle,
        last: partner.call('dock{{ variables.dock }}'),
      },
      ['start > keep > first > middle > last'],
    );

  test.for([
    ['a wait', () => ['wait', { seconds: 0.1 }], []],
    ['a heavy node', () => ['code', {}], []],
    [
      "a retry's delay",
      ({ call }) => call('flaky', { retry: { initialDelayMs: 100 } }),
      ['/flaky', '/flaky'],
    ],
  ])('at %s', async ([, middleOf, calls]) => {
    await using partner = await startPartner();
    const run = await org.runOn('durable', chain(partner, middleOf(partner)));
    expect([run.status, await hasWorkflow(run.id)]).toEqual(['SUCCEEDED', true]);
    expect(partner.urls()).toEqual(['/first', ...calls, '/dock4']);
  });

  test('with no work for it before the first of its waits ends, or the run is cancelled', async () => {
    const file = graph({ day: ['wait', { days: 1 }], year: ['wait', { days: 365 }] }, [
      'start > day',
      'start > year',
    ]);
    const runId = await org.startOn('durable', file);
    const waiting = await org.reaches(runId, 'WAITING');
    expect(statusesOf(waiting).sort()).toEqual(['day WAITING', 'start SUCCEEDED', 'year WAITING']);
    const { startTime, executionTime, historyLength } = await workflowOf(runId).describe();
    expect([Math.round((executionTime - startTime) / 3_600_000), historyLength]).toEqual([24, 1]);
    await org.graphql('mutation ($runId: ID!) { cancelRun(id: $runId) { id } }', { runId });
    expect((await org.finished(runId)).status).toBe('CANCELLED');
  });

  test('at the first call after its time is up', async () => {
    await using partner = await startPartner();
    const loadLimits = { ...platform.loadLimits, inlineMs: 0.001 };
    const run = await org.finished(await startWith({ loadLimits }, chain(partner, partner.call('middle'))));
    expect([run.status, await hasWorkflow(run.id)]).toEqual(['SUCCEEDED', true]);
    expect(partner.urls()).toEqual(['/first', '/middle', '/dock4']);
  });

  test('when its process stops, once the call in flight has ended, even if it is express', async () => {
    await using partner = await startPartner();
    const inline = new InlineRuns(0);
    const file = { ...chain(partner, partner.call('hang')), settings: { mode: 'express' } };
    const runId = await startWith({ inline }, file);
    await partner.hasGot('/first', '/hang');
    const stopping = inline.stop();
    const late = await org.finished(
      await startWith({ inline }, { ...file, ...graph({ it: partner.call('late') }, ['start > it']) }),
    );
    expect(await hasWorkflow(late.id)).toBe(true);
    partner.release();
    await stopping;
    expect(await org.finished(runId)).toMatchObject({ status: 'SUCCEEDED', mode: 'DURABLE' });
    expect(partner.urls()).toEqual(['/first', '/hang', '/late', '/dock4']);
  });
});

test.for([
  ['a wait', ['wait', { seconds: 0.1 }], true],
  ['a call', undefined, false],
])(
  'a call that hangs holds up neither %s on another branch nor the answer after it',
  async ([, other, isHandedOff]) => {
    await using partner = await startPartner();
    const file = graph(
      {
        slow: partner.call('hang'),
        other: other ?? partner.call('other'),
        answer: ['respond', { body: 'early' }],
      },
      ['start > slow', 'start > other > answer'],
    );
    const response = await org.post(await org.push(file));
    expect(await response.text()).toBe('early');
    await expect.poll(partner.urls).toContain('/hang');
    partner.release();
    const run = await org.finished(response.headers.get('x-run-id'));
    expect([run.status, await hasWorkflow(run.id)]).toEqual(['SUCCEEDED', isHandedOff]);
  },
);

test.for(HOSTS)(
  'once cancelRun has answered, a run on the %s host makes only the calls of its finally',
  async (host) => {
    await using partner = await startPartner();
    const file = graph(
      {
        guard: ['try'],
        first: partner.call('hang'),
        second: partner.call('second'),
        tidy: partner.call('tidy'),
      },
      ['start > guard:try > first > second', 'guard:finally > tidy'],
    );
    const runId = await org.startOn(host, file);
    await partner.hasGot('/hang');
    await org.graphql('mutation ($runId: ID!) { cancelRun(id: $runId) { id } }', { runId });
    partner.release();
    expect((await org.finished(runId)).status).toBe('CANCELLED');
    expect(partner.urls()).toEqual(['/hang', '/tidy']);
  },
);

test('a carrier that has lost its run stores nothing more, and makes no further call', async () => {
  await using partner = await startPartner();
  const inline = new InlineRuns();
  const file = graph({ first: partner.call('hang'), second: partner.call('second') }, [
    'start > first > second',
  ]);
  const runId = await startWith({ inline }, file);
  await partner.hasGot('/hang');
  const inAnHour = new Date(Date.now() + 3_600_000);
  await platform.db.tenant(org.organizationId, (tx) =>
    tx.update(runs).set({ carrier: crypto.randomUUID(), checkAt: inAnHour }).where(eq(runs.id, runId)),
  );
  partner.release();
  await inline.stop();
  expect(statusesOf(await org.run(runId))).toEqual(['start SUCCEEDED', 'first RUNNING']);
  expect(partner.urls()).toEqual(['/hang']);
});

test('an express run that begins again shows the interruption, and its retry keeps the key that may have been used', async () => {
  await using target = await startTarget((_call, response, calls) => {
    if (calls.length > 1) sendJson(response, {}, calls.length === 2 ? 422 : 200);
  });
  const file = graph({ book: ['http', { method: 'POST', url: target.url }] }, ['start > book']);
  const dead = { inline: new InlineRuns(), progress: { add: () => new Promise(() => {}) } };
  const runId = await startWith(dead, { ...file, settings: { mode: 'express' } });
  await expect.poll(() => target.calls.length).toBe(1);
  await platform.db.tenant(org.organizationId, (tx) =>
    tx
      .update(runs)
      .set({ checkAt: new Date(0) })
      .where(eq(runs.id, runId)),
  );
  const { book } = (await org.finished(runId)).steps;
  expect(book).toMatchObject({ attempts: 2, error: { code: 'HTTP_422' } });

  await org.finished(await act(org, 'retryRun', runId));
  expect(target.calls.map(({ headers }) => headers['idempotency-key'])).toEqual(
    Array(3).fill(`${runId}.book`),
  );
});
