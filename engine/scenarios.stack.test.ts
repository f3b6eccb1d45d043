import { describe, expect, test } from 'vitest';
import { requestCancellation } from '@/domain/automation/runs/cancel';
import { gives, graph } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { HOSTS, MODES, startStack } from '@/testing/stack';

const stack = await startStack();
const org = await stack.newOrganization();

const statuses = ({ steps }) =>
  Object.fromEntries(Object.entries(steps).map(([name, { status }]) => [name, status]));
const cancel = (runId) => requestCancellation(stack.platform, { organizationId: org.organizationId, runId });
const FOREVER = ['wait', { seconds: 3600 }];

describe.each(HOSTS)('on the %s host', (host) => {
  const run = (nodes, edges, input, settings) => org.runOn(host, graph(nodes, edges, settings), input);

  test('a join runs once with the one branch that was taken, and the other never runs', async () => {
    const result = await run(
      {
        check: ['if', { when: 'n > 1' }],
        many: gives({ size: 'many' }),
        one: gives({ size: 'one' }),
        after: ['log'],
        join: gives({ got: '{{ $input }}', other: '{{ $node["after"] }}' }),
      },
      ['start > check:true > many > join', 'check:false > one > after > join'],
      { n: 2 },
    );
    expect(result).toMatchObject({
      mode: MODES[host],
      output: { got: { size: 'many' }, other: null },
    });
    expect(Object.keys(result.steps)).toEqual(['start', 'check', 'many', 'join']);
  });

  test('several deliveries, and several end nodes, are keyed by id', async () => {
    const result = await run(
      { a: gives({ n: 1 }), b: gives({ n: 2 }), join: ['log'], side: gives({ n: 3 }) },
      ['start > a > join', 'start > b > join', 'start > side'],
    );
    expect(result.output).toEqual({ join: { a: { n: 1 }, b: { n: 2 } }, side: { n: 3 } });
  });

  test('a run that reaches no end node gives null', async () => {
    const result = await run({ check: ['if', { when: 'false' }], never: ['log'] }, [
      'start > check:true > never',
    ]);
    expect(result).toMatchObject({ status: 'SUCCEEDED', output: null });
  });

  test('edges from one port run at the same time', async () => {
    const held = [];
    await using target = await startTarget((_call, response) => {
      if (held.push(response) === 2) for (const each of held) sendJson(each, {});
    });
    const result = await run({ a: ['http', { url: target.url }], b: ['http', { url: target.url }] }, [
      'start > a',
      'start > b',
    ]);
    expect(result.status).toBe('SUCCEEDED');
  });

  test('a failing call in try is retried as set, reaches catch, and then finally', async () => {
    await using target = await startTarget(({ url }, response) =>
      sendJson(response, {}, url === '/ship' ? 503 : 200),
    );
    const result = await run(
      {
        guard: ['try'],
        ship: ['http', { url: `${target.url}/ship` }, { retry: { maxAttempts: 3, initialDelayMs: 100 } }],
        report: ['http', { url: `${target.url}/catch/{{ $error.node }}/{{ code }}` }],
        note: gives({ caught: '{{ $error.code }}' }),
        release: ['http', { url: `${target.url}/finally` }],
        after: ['log'],
      },
      [
        'start > guard:try > ship',
        'guard:catch > report > note',
        'guard:finally > release',
        'guard:done > after',
      ],
    );
    expect(target.urls()).toEqual(['/ship', '/ship', '/ship', '/catch/ship/HTTP_503', '/finally']);
    expect(new Set(target.calls.slice(0, 3).map(({ headers }) => headers['idempotency-key']))).toEqual(
      new Set([`${result.id}.ship`]),
    );
    expect(result).toMatchObject({
      status: 'SUCCEEDED',
      output: { caught: 'HTTP_503' },
      steps: { ship: { status: 'FAILED', attempts: 3 } },
    });
  });

  test('with no catch, the failure goes on to the outer try after finally', async () => {
    const result = await run(
      {
        outer: ['try'],
        inner: ['try'],
        boom: ['fail', { message: 'No {{ what }}', code: 'NONE' }],
        tidy: ['log'],
        caught: ['log'],
      },
      ['start > outer:try > inner:try > boom', 'inner:finally > tidy', 'outer:catch > caught'],
      { what: 'stock' },
    );
    expect(result.output).toEqual({ message: 'No stock', node: 'boom', code: 'NONE' });
    expect(statuses(result)).toMatchObject({ inner: 'FAILED', tidy: 'SUCCEEDED', outer: 'SUCCEEDED' });
  });

  test('a failure in catch still runs finally, and fails the run', async () => {
    const result = await run(
      {
        guard: ['try'],
        first: ['fail', { message: 'first' }],
        second: ['fail', { message: 'after {{ message }}' }],
        tidy: ['log'],
        after: ['log'],
      },
      ['start > guard:try > first', 'guard:catch > second', 'guard:finally > tidy', 'guard:done > after'],
    );
    expect(result).toMatchObject({ status: 'FAILED', error: { node: 'second', message: 'after first' } });
    expect(statuses(result)).toEqual({
      start: 'SUCCEEDED',
      guard: 'FAILED',
      first: 'FAILED',
      second: 'FAILED',
      tidy: 'SUCCEEDED',
    });
  });

  test('a failure cancels the waits and calls beside it, and their finally runs', async () => {
    const gate = Promise.withResolvers();
    await using target = await startTarget(({ url }, response) => {
      if (url === '/hang') gate.resolve();
      else void gate.promise.then(() => sendJson(response, {}, 400));
    });
    const result = await run(
      {
        guard: ['try'],
        hang: ['http', { url: `${target.url}/hang` }, { timeoutSeconds: 600 }],
        tidy: ['log'],
        pause: FOREVER,
        never: ['log'],
        bad: ['http', { url: `${target.url}/bad` }],
      },
      ['start > guard:try > hang', 'guard:finally > tidy', 'start > pause > never', 'start > bad'],
    );
    expect(result.error).toMatchObject({ node: 'bad', code: 'HTTP_400' });
    expect(statuses(result)).toEqual({
      start: 'SUCCEEDED',
      guard: 'CANCELLED',
      hang: 'CANCELLED',
      tidy: 'SUCCEEDED',
      pause: 'CANCELLED',
      bad: 'FAILED',
    });
  });

  test('a cancelled run skips catch and runs finally to its end', async () => {
    await using target = await startTarget();
    const call = (path) => ['http', { url: target.url + path }];
    const file = graph(
      {
        guard: ['try'],
        begin: call('/begin'),
        pause: FOREVER,
        caught: call('/catch'),
        settle: ['wait', { seconds: 0.1 }],
        tidy: call('/finally'),
      },
      ['start > guard:try > begin > pause', 'guard:catch > caught', 'guard:finally > settle > tidy'],
    );
    const id = await org.startOn(host, file);
    await expect.poll(target.urls).toEqual(['/begin']);
    await cancel(id);
    expect((await org.finished(id)).status).toBe('CANCELLED');
    expect(target.urls()).toEqual(['/begin', '/finally']);
  });

  test('onError passes the input on, takes false, or uses the error port', async () => {
    const result = await run(
      {
        soft: ['set', { json: { n: '{{ 1 / 0 }}' } }, { onError: 'continue' }],
        check: ['if', { when: 'n.a.b > 1' }, { onError: 'continue' }],
        hard: ['fail', { message: 'n is {{ n }}' }, { onError: 'port' }],
        between: ['log'],
        handler: gives({ why: '{{ $error.message }}' }),
      },
      ['start > soft > check:false > hard:error > between > handler'],
      { n: 7 },
    );
    expect(result).toMatchObject({ status: 'SUCCEEDED', output: { why: 'n is 7' } });
    expect(statuses(result)).toMatchObject({ soft: 'FAILED', check: 'FAILED', hard: 'FAILED' });
  });

  test("a timeout is retried only if asked, with the process's settings as defaults", async () => {
    await using target = await startTarget(() => {});
    const result = await run(
      {
        once: ['http', { url: `${target.url}/once` }],
        twice: ['http', { url: `${target.url}/twice` }, { retryOnTimeout: true }],
      },
      ['start > once', 'start > twice'],
      {},
      { timeoutSeconds: 1, onError: 'continue', retry: { maxAttempts: 2, initialDelayMs: 100 } },
    );
    expect(result.steps).toMatchObject({
      once: { attempts: 1, error: { code: 'TIMEOUT' } },
      twice: { attempts: 2, error: { code: 'TIMEOUT' } },
    });
  });

  test('a run timeout leaves waiting out, passes catch by, and runs finally', async () => {
    await using target = await startTarget(() => {});
    const result = await run(
      {
        pause: ['wait', { seconds: 2.5 }],
        guard: ['try'],
        slow: ['http', { url: target.url }],
        caught: ['log'],
        tidy: ['log'],
      },
      ['start > pause > guard:try > slow', 'guard:catch > caught', 'guard:finally > tidy'],
      {},
      { runTimeoutSeconds: 2 },
    );
    expect(result.error).toMatchObject({ node: 'slow', code: 'RUN_TIMEOUT' });
    expect(statuses(result)).toEqual({
      start: 'SUCCEEDED',
      pause: 'SUCCEEDED',
      guard: 'FAILED',
      slow: 'FAILED',
      tidy: 'SUCCEEDED',
    });
  });

  test("respond sets the run's result, and later nodes still run", async () => {
    const result = await run(
      { answer: ['respond', { body: { first: true } }], later: gives({ later: true }), again: ['respond'] },
      ['start > answer > later > again'],
    );
    expect(result).toMatchObject({ output: { first: true }, steps: { later: { status: 'SUCCEEDED' } } });
  });

  test('an inner loop starts fresh on each pass, and sees the outer item by its name', async () => {
    const result = await run(
      {
        rows: ['loop', { items: '{{ $input }}', as: 'row' }],
        cells: ['loop', { items: '{{ $item }}' }],
        cell: gives({ at: '{{ $rowIndex }}/{{ $index }} of {{ $total }}: {{ item }}' }),
      },
      ['start > rows:each > cells:each > cell'],
      [['a', 'b'], [], ['c']],
    );
    expect(result.output).toEqual([
      [{ at: '0/0 of 2: a' }, { at: '0/1 of 2: b' }],
      [],
      [{ at: '2/0 of 1: c' }],
    ]);
  });

  test("a concurrent loop keeps to its limit and to the items' order, and counts right", async () => {
    const held = [];
    let most = 0;
    await using target = await startTarget(({ url }, response) => {
      most = Math.max(
        most,
        held.push(() => sendJson(response, url)),
      );
      if (held.length === 3) for (const release of held.splice(0).reverse()) release();
    });
    const result = await run(
      {
        each: ['loop', { items: [1, 2, 3, 4, 5, 6], concurrency: 3 }],
        tally: ['variable', { name: 'sum', value: '{{ (variables.sum ?? 0) + $item }}' }],
        call: ['http', { url: `${target.url}/{{ $item }}` }],
        end: gives({ urls: '{{ pluck($input, "data") }}', sum: '{{ variables.sum }}' }),
      },
      ['start > each:each > tally > call', 'each:done > end'],
    );
    expect(result.output).toEqual({ urls: ['/1', '/2', '/3', '/4', '/5', '/6'], sum: 21 });
    expect(most).toBe(3);
  });

  test('a failing pass ends its loop, and later items are not begun', async () => {
    const result = await run(
      { each: ['loop', { items: [2, 0, 5] }], share: gives({ n: '{{ 10 / $item }}' }) },
      ['start > each:each > share'],
    );
    expect(result.error).toMatchObject({ node: 'share', message: expect.stringContaining('divide by zero') });
    expect(statuses(result)).toEqual({
      start: 'SUCCEEDED',
      each: 'FAILED',
      'share.0': 'SUCCEEDED',
      'share.1': 'FAILED',
    });
  });

  test('nodes after a try or parallel can name the nodes inside it', async () => {
    const result = await run(
      {
        both: ['parallel', { concurrency: 1 }],
        left: gives({ n: 1 }),
        guard: ['try'],
        right: gives({ n: 2 }),
        sum: gives({ n: '{{ left.n + right.n }}', keys: '{{ keys($input) }}' }),
      },
      ['start > both:branch > left', 'both:branch > guard:try > right', 'both:done > sum'],
    );
    expect(result.output).toEqual({ n: 3, keys: ['guard', 'left'] });
  });

  test('text that jsonb would refuse is stored and comes back', async () => {
    const awkward = { nul: 'a\u0000b', lone: '\ud800', ['__proto__']: { polluted: true }, quote: '"\\{},' };
    const result = await run(
      {
        keep: ['variable', { name: 'kept', value: '{{ $input }}' }],
        note: ['log'],
        copy: gives({ copy: '{{ variables.kept }}' }),
      },
      ['start > keep > note > copy'],
      awkward,
    );
    expect(JSON.stringify([result.input, result.output.copy])).toBe(JSON.stringify([awkward, awkward]));
  });
});
