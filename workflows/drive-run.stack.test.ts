import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client, Connection } from '@temporalio/client';
import proto from '@temporalio/proto';
import { Worker } from '@temporalio/worker';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { WORKFLOW_BUNDLE } from '@/runtime/machine/paths.mjs';
import { gives, graph } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { randomGraphs } from '@/testing/random-graphs';
import { startStack } from '@/testing/stack';
import { workflowIdOf } from './client';

const stack = await startStack();
const org = await stack.newOrganization();
const connection = await Connection.connect({ address: stack.env.TEMPORAL_ADDRESS });
afterAll(() => connection.close());

const { History } = proto.temporal.api.history.v1;
const HISTORIES = join(import.meta.dirname, 'histories');
const workflowOf = (runId, executionId?) =>
  new Client({ connection }).workflow.getHandle(workflowIdOf(runId), executionId);
const resultOf = ({ status, output, error }) => ({ status, output, error });

test('a random graph gives the same result on both hosts, and again when its workflow is lost at a random step', async () => {
  await using target = await startTarget(({ url }, response) => sendJson(response, url));
  const callsOf = ({ id }) =>
    target.calls
      .flatMap(({ headers, url }) =>
        headers['idempotency-key'].startsWith(id) ? headers['idempotency-key'].replace(id, url) : [],
      )
      .sort();

  async function compare([file, moment]) {
    const [express, durable] = [await org.runOn('express', file), await org.runOn('durable', file)];
    const runId = await org.startOn('temporal', file);
    const stepCount = async (id) => Object.keys((await org.run(id)).steps).length;
    await expect
      .poll(() => stepCount(runId), { interval: 10 })
      .toBeGreaterThan(moment % Object.keys(express.steps).length);
    // It may have ended by now, which is as good a moment as any other.
    await workflowOf(runId)
      .terminate()
      .catch(() => {});
    await stack.platform.workflows.wake({ organizationId: org.organizationId, runId });

    for (const run of [durable, await org.finished(runId)]) {
      expect(resultOf(run), JSON.stringify(file)).toEqual(resultOf(express));
      expect(callsOf(run)).toEqual(callsOf(express));
    }
  }
  await Promise.all(
    fc.sample(fc.tuple(randomGraphs(target.url), fc.nat()), { seed: 7_405, numRuns: 12 }).map(compare),
  );
});

test('recovery, unasked, starts afresh a waiting run whose workflow has gone', async () => {
  const runId = await org.startOn(
    'temporal',
    graph({ pause: ['wait', { seconds: 3 }], end: gives({ ended: true }) }, ['start > pause > end']),
  );
  await expect.poll(async () => (await org.run(runId)).steps.pause).toBeDefined();
  await workflowOf(runId)
    .terminate()
    .catch(() => {});
  expect((await org.finished(runId)).output).toEqual({ ended: true });
});

test('a loop that outgrows one history goes on in a new one, and repeats no call', async () => {
  await using target = await startTarget();
  const items = Array.from({ length: 1_600 }, (_, n) => n);
  const file = graph(
    {
      each: ['loop', { items, concurrency: 50 }],
      call: ['http', { url: `${target.url}/{{ $item }}` }, { timeoutSeconds: 150 }],
    },
    ['start > each:each > call'],
  );
  const runId = await org.startOn('temporal', file);
  await expect.poll(() => target.calls.length).toBeGreaterThan(0);
  const first = workflowOf(runId, (await workflowOf(runId).describe()).runId);
  expect((await org.finished(runId)).output).toHaveLength(items.length);
  expect(target.urls().sort()).toEqual(items.map((n) => `/${n}`).sort());
  expect((await first.describe()).status.name).toBe('CONTINUED_AS_NEW');
});

// A wake signal that comes as the workflow continues as new fails its task, so the history is replayed on the way.
test('long nested loops end, however often they are woken', async () => {
  const items = Array.from({ length: 41 }, (_, n) => n);
  const file = graph(
    {
      rows: ['loop', { items, concurrency: 4 }],
      cells: ['loop', { items, concurrency: 4 }],
      cell: gives({ n: '{{ item }}' }),
      sum: gives({ n: '{{ sum(pluck(flatten($input), "n")) }}' }),
    },
    ['start > rows:each > cells:each > cell', 'rows:done > sum'],
  );
  const runId = await org.startOn('temporal', file);
  const wake = () =>
    stack.platform.workflows.wake({ organizationId: org.organizationId, runId }).catch(() => {});
  const waking = setInterval(wake, 1_000);
  const { output } = await org.finished(runId).finally(() => clearInterval(waking));
  expect(output).toEqual({ n: 41 * 820 });
});

test("Temporal's history holds none of a run's data", async () => {
  await using target = await startTarget((_call, response) => sendJson(response, 'MARKER in a reply', 500));
  const file = graph(
    {
      each: ['loop', { items: '{{ lines }}' }],
      guard: ['try'],
      call: [
        'http',
        { url: `${target.url}/MARKER/{{ $item }}` },
        { retry: { maxAttempts: 2, initialDelayMs: 100 } },
      ],
      keep: ['variable', { name: 'why', value: '{{ $error }}' }],
      pause: ['wait', { seconds: 0.2 }],
      end: ['fail', { message: '{{ variables.why.message }}' }],
    },
    [
      'start > each:each > guard:try > call',
      'guard:catch > keep',
      'guard:finally > pause',
      'each:done > end',
    ],
  );
  const { id, error } = await org.runOn('temporal', file, { lines: ['MARKER in the input'] });
  expect(error.message).toContain('MARKER in a reply');

  await workflowOf(id).result();
  const history = await workflowOf(id).fetchHistory();
  const bytes = Buffer.from(History.encode(history).finish());
  expect([bytes.includes('guard'), bytes.includes('MARKER')]).toEqual([true, false]);

  if (process.env.RECORD_HISTORY) writeFileSync(join(HISTORIES, `${process.env.RECORD_HISTORY}.bin`), bytes);
});

test('the built-in Temporal keeps an ended workflow for an hour', async () => {
  const { config } = await connection.workflowService.describeNamespace({ namespace: 'default' });
  expect(Number(config.workflowExecutionRetentionTtl.seconds)).toBe(3_600);
});

// A failure here does not strand runs, as recovery starts them afresh. It does mean that an upgrade would do that
// to every waiting run, so it should be a decision. RECORD_HISTORY=name records another in the test above.
test('recorded histories replay', async () => {
  const names = readdirSync(HISTORIES);
  expect(names).not.toEqual([]);
  for (const name of names) {
    const history = History.decode(readFileSync(join(HISTORIES, name)));
    await Worker.runReplayHistory({ workflowBundle: { codePath: WORKFLOW_BUNDLE } }, history);
  }
});
