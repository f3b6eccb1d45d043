import { expect, test } from 'vitest';
import { requestCancellation } from '@/domain/automation/runs/cancel';
import { apiClient } from '@/testing/api-client';
import { gives, graph } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { startStack } from '@/testing/stack';

const stack = await startStack();
const [org, stranger] = [await stack.newOrganization(), await stack.newOrganization()];
const visitor = apiClient(stack.url);

const answer = (client, { id }, reply) =>
  client.graphql(
    'mutation ($id: ID!, $reply: ApprovalAnswer!) { answerApproval(id: $id, answer: $reply) { status } }',
    { id, reply },
  );
const answerByLink = (client, url, reply) =>
  client.graphql(
    'mutation ($token: String!, $reply: ApprovalAnswer!) { answerLinkedApproval(token: $token, answer: $reply) { status } }',
    { token: url.split('/').at(-1), reply },
  );
const approvalsOf = async (runId) =>
  (
    await org.graphql('query ($runId: ID) { approvals(runId: $runId) { nodes { id status message url } } }', {
      runId,
    })
  ).approvals.nodes;

function asking(config) {
  return graph(
    {
      ask: ['approval', { message: 'Release {{ id }}?', ...config }],
      yes: ['log'],
      no: gives({ refused: '{{ comment }}' }),
      late: gives({ late: true }),
    },
    ['start > ask:approved > yes', 'ask:rejected > no', 'ask:timeout > late'],
  );
}

async function pending(config) {
  const runId = await org.start(await org.push(asking(config)), { id: 7 });
  await org.reaches(runId, 'WAITING');
  return { runId, ...(await approvalsOf(runId))[0] };
}

const DOOR = { fields: [{ name: 'door', type: 'number', required: true }] };

test('an approval waits for its fields, and the run goes on with them', async () => {
  const approval = await pending(DOOR);
  expect(approval).toMatchObject({ status: 'PENDING', message: 'Release 7?' });
  await expect(answer(org, approval, { approve: true })).rejects.toMatchObject({
    code: 'BAD_INPUT',
    field: 'door',
  });
  await expect(answer(stranger, approval, { approve: true, values: { door: 1 } })).rejects.toMatchObject({
    code: 'NOT_FOUND',
  });
  await expect(answer(org, approval, { approve: true, values: { door: 3, dock: 4 } })).rejects.toThrow(
    'no field "dock"',
  );
  await answer(org, approval, { approve: true, values: { door: '3' } });
  expect((await org.finished(approval.runId)).output).toEqual({
    input: { id: 7 },
    decision: 'approved',
    by: 'API key',
    at: expect.any(String),
    comment: null,
    values: { door: 3 },
  });
});

test('of several answers at once, exactly one counts; and rejecting needs no fields', async () => {
  const approval = await pending(DOOR);
  const results = await Promise.allSettled(
    ['a', 'b', 'c', 'd'].map((comment) => answer(org, approval, { approve: false, comment })),
  );
  expect(results.map(({ reason }) => reason?.code).sort()).toEqual([
    'CONFLICT',
    'CONFLICT',
    'CONFLICT',
    undefined,
  ]);
  expect((await org.finished(approval.runId)).output).toEqual({
    refused: 'abcd'[results.findIndex(({ value }) => value)],
  });
});

test('an unanswered approval leaves by timeout, and a late answer is refused', async () => {
  const runId = await org.start(await org.push(asking({ timeoutSeconds: 1 })));
  expect((await org.finished(runId)).output).toEqual({ late: true });
  await expect(answer(org, (await approvalsOf(runId))[0], { approve: true })).rejects.toMatchObject({
    code: 'CONFLICT',
  });
});

test("an earlier node can send each pass's link, which works for a visitor unless it is altered", async () => {
  await using mail = await startTarget();
  const file = graph(
    {
      each: ['loop', { items: ['a', 'b'], concurrency: 2 }],
      send: [
        'http',
        { url: `${mail.url}/{{ $item }}`, method: 'POST', body: '{{ $execution.approvalUrls.ask }}' },
      ],
      ask: ['approval', { message: '{{ $item }}?' }],
      end: gives({ decisions: '{{ pluck($input, "decision") }}', by: '{{ $input[0].by }}' }),
    },
    ['start > each:each > send > ask', 'each:done > end'],
  );
  const runId = await org.start(await org.push(file));
  await org.reaches(runId, 'WAITING');
  const [a, b] = ['/a', '/b'].map((path) => mail.calls.find(({ url }) => url === path).body);
  expect(a).toMatch(`${stack.url}/approve/`);

  const forged = `${a.slice(0, a.lastIndexOf('.'))}${b.slice(b.lastIndexOf('.'))}`;
  await expect(answerByLink(visitor, forged, { approve: true })).rejects.toMatchObject({ code: 'NOT_FOUND' });
  await answerByLink(visitor, b, { approve: false });
  await answerByLink(visitor, a, { approve: true });
  expect((await org.finished(runId)).output).toEqual({ decisions: ['approved', 'rejected'], by: 'link' });
});

const post = (url, body, headers = {}) => fetch(url, { method: 'POST', body, headers });
const asJson = (body) => new Blob([JSON.stringify(body)], { type: 'application/json' });

test.for([
  ['JSON', asJson({ approve: true, comment: 'Fine', values: { door: 3 } })],
  ['a form', new URLSearchParams({ decision: 'Approve', comment: 'Fine', door: '3' })],
])('a POST of %s to the link is recorded, once', async ([, body]) => {
  const { url, runId } = await pending(DOOR);
  const recorded = { decision: 'approved', by: 'link', comment: 'Fine', values: { door: 3 } };
  const reply = await post(url, body);
  expect([reply.status, await reply.json()]).toMatchObject([200, recorded]);
  expect((await org.finished(runId)).output).toMatchObject(recorded);
  expect((await post(url, asJson({ approve: false }))).status).toBe(409);
});

test('a POST to the link with no clear decision decides nothing, and is told what to send', async () => {
  const { url, runId } = await pending(DOOR);
  const unclear = [{}, [], { approve: null }, { decision: 'maybe' }, { approve: true, decision: 'reject' }];
  for (const body of [
    undefined,
    'yes',
    new URLSearchParams('approve=true&approve=false'),
    ...unclear.map(asJson),
  ]) {
    const reply = await post(url, body);
    expect([reply.status, (await reply.json()).detail]).toEqual([
      400,
      expect.stringContaining('{ "approve": true }'),
    ]);
  }
  expect(await (await post(url, asJson({ approve: true }))).json()).toMatchObject({
    status: 400,
    field: 'door',
  });
  expect((await post(`${url}x`, asJson({ approve: false }))).status).toBe(404);
  await fetch(`${url}?approve=false`);
  expect(await approvalsOf(runId)).toMatchObject([{ status: 'PENDING' }]);
  await post(url, new URLSearchParams('approve=false&comment=No'));
  expect((await org.finished(runId)).output).toEqual({ refused: 'No' });
});

test('with named approvers, neither the link nor an ordinary key is enough', async () => {
  const approval = await pending({ approvers: ['Lead@example.com'] });
  const { key } = (await org.graphql('mutation { createApiKey(input: { name: "Plain" }) { key } }'))
    .createApiKey;
  await expect(answerByLink(visitor, approval.url, { approve: true })).rejects.toMatchObject({
    code: 'UNAUTHENTICATED',
  });
  await expect(answerByLink(stranger, approval.url, { approve: true })).rejects.toMatchObject({
    code: 'FORBIDDEN',
  });
  await expect(answer(apiClient(stack.url, key), approval, { approve: true })).rejects.toMatchObject({
    code: 'FORBIDDEN',
  });
  expect((await post(approval.url, asJson({ approve: true }))).status).toBe(401);
  await answerByLink(org, approval.url, { approve: true });
  expect((await org.finished(approval.runId)).status).toBe('SUCCEEDED');
});

test('cancelling the run withdraws its approval', async () => {
  const { runId } = await pending();
  await requestCancellation(stack.platform, { organizationId: org.organizationId, runId });
  await org.reaches(runId, 'CANCELLED');
  expect(await approvalsOf(runId)).toMatchObject([{ status: 'WITHDRAWN' }]);
});
