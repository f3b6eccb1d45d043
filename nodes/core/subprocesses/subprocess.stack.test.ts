import { describe, expect, test } from 'vitest';
import { requestCancellation } from '@/domain/automation/runs/cancel';
import { gives, graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { HOSTS, startStack } from '@/testing/stack';

const stack = await startStack();
const [org, stranger] = [await stack.newOrganization(), await stack.newOrganization()];

async function published(file) {
  return { name: file.name, ...(await org.push(file)) };
}
const forever = () => published(single('wait', { seconds: 3600 }));
const count = ({ id }, status) => org.countRuns({ processId: id, status });

describe.each(HOSTS)('on the %s host', (host) => {
  test('a subprocess that waits returns its output, mapped both ways', async () => {
    const { name } = await published(
      graph({ pause: ['wait', { seconds: 0.3 }], double: gives({ twice: '{{ n * 2 }}' }) }, [
        'start > pause > double',
      ]),
    );
    const config = {
      process: name,
      inputMapping: { n: '{{ qty }}' },
      outputMapping: { total: '{{ twice + $trigger.qty }}' },
    };
    expect(await org.runOn(host, single('subprocess', config), { qty: 4 })).toMatchObject({
      output: { total: 12 },
      steps: { it: { attempts: 1 } },
    });
  });

  test('each pass of a loop gets a run of its own, within the limit of the called process', async () => {
    const child = await published(
      graph({ it: gives({ n: '{{ item * 10 }}' }) }, ['start > it'], { maxConcurrentRuns: 1 }),
    );
    const file = graph(
      { each: ['loop', { items: [1, 2, 3], concurrency: 3 }], call: ['subprocess', { process: child.id }] },
      ['start > each:each > call'],
    );
    expect((await org.runOn(host, file)).output).toEqual([{ n: 10 }, { n: 20 }, { n: 30 }]);
    expect(await count(child)).toBe(3);
  });

  test("a failure there is this step's failure, and a retry starts a new run", async () => {
    await using target = await startTarget((_call, response) => sendJson(response, 'no', 400));
    const child = await published(single('http', { url: target.url }));
    const { error } = await org.runOn(
      host,
      single('subprocess', { process: child.name }, { retry: { maxAttempts: 2, initialDelayMs: 100 } }),
    );
    expect(error).toMatchObject({
      node: 'it',
      code: 'HTTP_400',
      message: expect.stringContaining(`"${child.name}" failed at "it": GET`),
    });
    expect(await count(child, 'FAILED')).toBe(2);
  });

  test('its timeout cancels the called run', async () => {
    const child = await forever();
    expect(
      (await org.runOn(host, single('subprocess', { process: child.name, timeout: 300 }))).error.code,
    ).toBe('TIMEOUT');
    await expect.poll(() => count(child, 'CANCELLED')).toBe(1);
  });

  test('cancelling the caller cancels the called run', async () => {
    const child = await forever();
    const runId = await org.startOn(host, single('subprocess', { process: child.name }));
    await expect.poll(() => count(child, 'WAITING')).toBe(1);
    await requestCancellation(stack.platform, { organizationId: org.organizationId, runId });
    await org.reaches(runId, 'CANCELLED');
    await expect.poll(() => count(child, 'CANCELLED')).toBe(1);
  });
});

test('a process that calls itself stops at depth 10, even with a limit of one run at a time', async () => {
  const process = await org.push({
    ...graph({ it: ['subprocess', { process: 'Endless' }] }, ['start > it'], { maxConcurrentRuns: 1 }),
    name: 'Endless',
  });
  const { error } = await org.finished(await org.start(process));
  expect(error).toMatchObject({
    code: 'TOO_DEEP',
    message: expect.stringContaining('the depth is at most 10'),
  });
  expect(await count(process)).toBe(11);
});

test("another organization's process cannot be called", async () => {
  const { id } = await stranger.push(single('log'));
  expect((await org.runOn('durable', single('subprocess', { process: id }))).error.code).toBe('NOT_FOUND');
});
