import { describe, expect, test } from 'vitest';
import { gives, graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { act, readRun, startBreakable } from '@/testing/managing';
import { HOSTS, MODES, startStack } from '@/testing/stack';

const stack = await startStack();
const org = await stack.newOrganization();

const retried = async ({ id }) => org.finished(await act(org, 'retryRun', id));
const COUNT = ['variable', { name: 'count', value: '{{ (variables.count ?? 0) + 1 }}' }];

describe.each(HOSTS)('a retry of a run that failed on the %s host', (host) => {
  /** Lets a run fail, mends the server, and retries. `again` is what the retry called. */
  async function failAndRetry(target, nodes, edges, input = {}) {
    const failed = await org.runOn(host, graph(nodes, edges), input);
    expect(failed).toMatchObject({ status: 'FAILED', mode: MODES[host] });
    const callsBefore = target.calls.length;
    target.broken.clear();
    const retry = await retried(failed);
    expect(await org.run(failed.id)).toEqual(failed);
    return { retry, again: target.urls().slice(callsBefore) };
  }

  test('goes on from the failed step, with earlier outputs, variables and the answer', async () => {
    await using target = await startBreakable('/ship');
    const { retry, again } = await failAndRetry(
      target,
      {
        charge: target.call('/charge'),
        first: ['variable', { name: 'note', value: 'first' }],
        second: ['variable', { name: 'note', value: '{{ $trigger.note }}' }],
        reply: ['respond', { body: 'taken' }],
        ship: target.call('/ship'),
        end: gives({ charged: '{{ $node["charge"].data.url }}', note: '{{ variables.note }}' }),
      },
      ['start > charge > first > second > reply > ship > end'],
      { note: 'odd \u0000 "spentMs":9 \ud800' },
    );
    expect(again).toEqual(['/ship']);
    expect(retry).toMatchObject({ status: 'SUCCEEDED', mode: 'DURABLE', output: 'taken', error: null });
    expect(retry.steps.end.output).toEqual({ charged: '/charge', note: 'odd \u0000 "spentMs":9 \ud800' });
    expect(Object.keys(retry.steps).join(' ')).toBe('start charge first second reply ship end');
  });

  test('leaves handled failures as they are', async () => {
    await using target = await startBreakable('/optional', '/routed', '/caught', '/last');
    const { retry, again } = await failAndRetry(
      target,
      {
        optional: target.call('/optional', { onError: 'continue' }),
        routed: target.call('/routed', { onError: 'port' }),
        guard: ['try'],
        caught: target.call('/caught'),
        handle: target.call('/handle'),
        tidy: target.call('/tidy'),
        last: target.call('/last'),
        end: gives({ code: '{{ $error.code }}' }),
      },
      [
        'start > optional > routed:error > guard:done > last > end',
        'guard:try > caught',
        'guard:catch > handle',
        'guard:finally > tidy',
      ],
    );
    expect(again).toEqual(['/last']);
    expect(retry.output).toEqual({ code: 'HTTP_503' });
    expect(retry.steps.caught.status).toBe('FAILED');
  });

  test('takes up a failed try, and forgets what its catch and finally did', async () => {
    await using target = await startBreakable('/ship');
    const { retry, again } = await failAndRetry(
      target,
      {
        guard: ['try'],
        pick: target.call('/pick'),
        ship: target.call('/ship'),
        sorry: ['respond', { status: 500, body: 'sorry' }],
        rethrow: ['fail', { message: '{{ $error.message }}' }],
        count: COUNT,
        unlock: target.call('/unlock'),
        end: gives({ count: '{{ variables.count }}' }),
      },
      [
        'start > guard:done > end',
        'guard:try > pick > ship',
        'guard:catch > sorry > rethrow',
        'guard:finally > count > unlock',
      ],
    );
    expect(again).toEqual(['/ship', '/unlock']);
    expect(retry.output).toEqual({ count: 1 });
    expect(retry.steps).not.toHaveProperty('sorry');
  });

  test('finishes only the finally body where catch had dealt with the failure', async () => {
    await using target = await startBreakable('/ship', '/report');
    const { retry, again } = await failAndRetry(
      target,
      Object.fromEntries([
        ['guard', ['try']],
        ...['ship', 'refund', 'unlock', 'report'].map((id) => [id, target.call(`/${id}`)]),
      ]),
      ['start > guard:try > ship', 'guard:catch > refund', 'guard:finally > unlock > report'],
    );
    expect(again).toEqual(['/report']);
    expect(retry.output.data).toEqual({ url: '/refund' });
  });

  test('keeps the items and the finished passes of nested loops', async () => {
    await using target = await startBreakable('/10/1');
    const rows = Array.from({ length: 12 }, (_, row) => row);
    const { retry, again } = await failAndRetry(
      target,
      {
        // Worked out again, the list would be empty, as `count` is set by then.
        rows: ['loop', { items: '{{ variables.count == nil ? rows : [] }}', as: 'row' }],
        cells: ['loop', { items: [0, 1] }],
        count: COUNT,
        guard: ['try'],
        check: ['if', { when: '$row == 1 || $row >= 10' }],
        call: target.call('/{{ $row }}/{{ $item }}'),
        tidy: ['log'],
        end: gives({ rows: '{{ len($input) }}', count: '{{ variables.count }}' }),
      },
      [
        'start > rows:each > cells:each > count > guard:try > check:true > call',
        'guard:finally > tidy',
        'rows:done > end',
      ],
      { rows },
    );
    expect(again).toEqual(['/10/1', '/11/0', '/11/1']);
    expect(retry.output).toEqual({ rows: 12, count: 24 });
    expect(Object.keys(retry.steps).filter((name) => name.startsWith('tidy'))).toHaveLength(24);
  });

  test('takes again the steps that the failure cancelled', async () => {
    const waiting = {};
    let isMended = false;
    await using target = await startTarget(({ url }, response) => {
      if (isMended || url === '/done') return sendJson(response, {});
      waiting[url] = response;
      if (waiting['/slow'] && waiting['/bad']) sendJson(waiting['/bad'], {}, 503);
    });
    const call = (path) => ['http', { url: target.url + path }];
    const nodes = { both: ['parallel'], done: call('/done'), slow: call('/slow'), bad: call('/bad') };
    const failed = await org.runOn(
      host,
      graph(nodes, ['start > both:branch > done > slow', 'both:branch > bad']),
    );
    expect(failed.steps.slow.status).toBe('CANCELLED');
    isMended = true;
    expect(Object.keys((await retried(failed)).output)).toEqual(['done', 'bad']);
    expect(target.urls().slice(3).sort()).toEqual(['/bad', '/slow']);
  });
});

test('a cancelled run runs its finally body, and its retry takes up the wait', async () => {
  await using target = await startBreakable();
  const file = graph(
    {
      guard: ['try'],
      pick: target.call('/pick'),
      pause: ['wait', { seconds: 3600 }],
      tidy: target.call('/tidy'),
    },
    ['start > guard:try > pick > pause', 'guard:finally > tidy'],
  );
  const id = await org.start(await org.push(file));
  await org.reaches(id, 'WAITING');
  for (const mutation of ['retryRun', 'rerunRun'])
    await expect(act(org, mutation, id)).rejects.toMatchObject({
      code: 'CONFLICT',
      message: expect.stringContaining('still waiting'),
    });
  await act(org, 'cancelRun', id);
  expect(await readRun(org, id, 'cancelRequested')).toEqual({ cancelRequested: true });
  await org.reaches(id, 'CANCELLED');
  await expect(act(org, 'cancelRun', id)).rejects.toThrow('it has already ended as cancelled');

  const retry = await act(org, 'retryRun', id);
  expect((await org.reaches(retry, 'WAITING')).steps.pause.status).toBe('WAITING');
  await act(org, 'cancelRun', retry);
  await org.reaches(retry, 'CANCELLED');
  expect(target.urls()).toEqual(['/pick', '/tidy', '/tidy']);
});

test('a retry has the whole run timeout to itself', async () => {
  // The try is taken up again with all the time spent in it, unless that is forgotten.
  await using target = await startTarget(({ url }, response, calls) => {
    if (url === '/first' || calls.length > 2) sendJson(response, {});
  });
  const file = graph(
    {
      guard: ['try'],
      first: ['http', { url: `${target.url}/first` }],
      second: ['http', { url: target.url }],
    },
    ['start > guard:try > first > second'],
    { runTimeoutSeconds: 3 },
  );
  const failed = await org.runOn('durable', file);
  expect(failed.error).toMatchObject({ code: 'RUN_TIMEOUT', node: 'second' });
  expect((await retried(failed)).status).toBe('SUCCEEDED');
});

test('a run has one retry however often it is asked for, and that retry can be retried', async () => {
  await using target = await startBreakable('/ship');
  const file = graph({ pick: target.call('/pick'), ship: target.call('/ship') }, ['start > pick > ship']);
  const { id } = await org.runOn('durable', file);
  const [second, ...others] = await Promise.all([1, 2, 3, 4].map(() => act(org, 'retryRun', id)));
  expect(others).toEqual([second, second, second]);
  await org.reaches(second, 'FAILED');
  target.broken.clear();
  const third = await retried({ id: second });

  expect(target.urls()).toEqual(['/pick', '/ship', '/ship', '/ship']);
  expect(await readRun(org, second, 'isRetry repeats { id } retry { id status }')).toEqual({
    isRetry: true,
    repeats: { id },
    retry: { id: third.id, status: 'SUCCEEDED' },
  });
  await expect(act(org, 'retryRun', third.id)).rejects.toThrow('this one has succeeded');
});

test('a retry keeps its version, and running again takes the published one with the same request and files', async () => {
  const file = single('fail', { message: 'Version 1' });
  const process = await org.push(file);
  const form = new FormData();
  form.set('door', '3');
  form.set('scan', new Blob(['label']), 'label.txt');
  const id = (await org.post(process, form, { 'x-site': 'north' })).headers.get('x-run-id');
  await org.reaches(id, 'FAILED');
  await org.push({
    ...single(...gives({ door: '{{ door }}', site: '{{ $request.headers["x-site"] }}' })),
    name: file.name,
  });

  expect((await retried({ id })).error.message).toBe('Version 1');
  const again = await org.finished(await act(org, 'rerunRun', id));
  expect(again.output).toEqual({ door: '3', site: 'north' });
  expect(await readRun(org, again.id, 'isRetry triggerType repeats { id } files { name }')).toEqual({
    isRetry: false,
    triggerType: 'webhook',
    repeats: { id },
    files: [{ name: 'label.txt' }],
  });
});

describe('the key of a step that is taken again', () => {
  /** Each path gives its replies in turn, and then 200. `keysAt` has a letter for each call, the same for the same key. */
  async function startScripted(script) {
    const target = await startTarget(({ url }, response) => {
      const reply = script[url]?.shift() ?? 200;
      if (reply === 'break off') response.destroy();
      else if (reply === 'redirect') response.writeHead(303, { location: '/receipt' }).end();
      else if (reply !== 'hang') sendJson(response, { url }, reply);
    });
    return {
      ...target,
      post: (path, settings = {}) => ['http', { method: 'POST', url: target.url + path }, settings],
      keysAt(path) {
        const keys = target.calls.flatMap(({ url, headers }) =>
          url === path ? headers['idempotency-key'] : [],
        );
        return keys.map((key) => 'abcd'[[...new Set(keys)].indexOf(key)]).join('');
      },
    };
  }
  const retriedToSuccess = async (run) =>
    run.status === 'SUCCEEDED' ? run : retriedToSuccess(await retried(run));
  const TWICE = { retry: { maxAttempts: 2, initialDelayMs: 100 } };

  test.concurrent.for([
    [[504, 503], 'aaa'],
    [['break off'], 'aa'],
    [['hang'], 'aa', { timeoutSeconds: 2 }],
    [[409], 'aa'],
    [['redirect'], 'aa'],
    [[422, 400], 'abc'],
    [[422, 504], 'abb'],
    [[504, 401], 'aaa'],
    [[504, 401], 'aaa', TWICE],
  ])('after %j is %s', async ([replies, keys, settings]) => {
    await using target = await startScripted({ '/book': [...replies], '/receipt': [404] });
    await retriedToSuccess(await org.runOn('durable', single(...target.post('/book', settings))));
    expect(target.keysAt('/book')).toBe(keys);
  });

  test('stays after a cancellation, and is new when the run is run again', async () => {
    await using target = await startScripted({ '/book': ['hang'] });
    const id = await org.start(await org.push(single(...target.post('/book'))));
    await expect.poll(() => target.keysAt('/book')).toBe('a');
    await act(org, 'cancelRun', id);
    await retriedToSuccess(await org.reaches(id, 'CANCELLED'));
    await org.finished(await act(org, 'rerunRun', id));
    expect(target.keysAt('/book')).toBe('aab');
  });

  test.each(HOSTS)('stays in a loop, and in a finally body unless the step succeeded (%s)', async (host) => {
    await using target = await startScripted({ '/1': [504], '/report': [200, 504] });
    const nodes = {
      lines: ['loop', { items: [0, 1] }],
      guard: ['try'],
      book: target.post('/{{ $item }}'),
      unlock: target.post('/unlock'),
      report: target.post('/report'),
    };
    const edges = ['start > lines:each > guard:try > book', 'guard:finally > unlock > report'];
    await retriedToSuccess(await org.runOn(host, graph(nodes, edges)));
    expect(['/0', '/1', '/unlock', '/report'].map(target.keysAt)).toEqual(['a', 'aa', 'abc', 'abb']);
  });

  async function pushBooking(target) {
    const file = graph({ book: target.post('/book'), ship: target.post('/ship') }, ['start > book > ship']);
    return { ...(await org.push(file)), name: file.name };
  }

  test('stays at any depth in a subprocess that is called anew, by a retry or by another attempt', async () => {
    await using target = await startScripted({ '/ship': [422, 504, 401] });
    const middle = single('subprocess', { process: (await pushBooking(target)).name });
    await org.push(middle);
    await retriedToSuccess(await org.runOn('durable', single('subprocess', { process: middle.name }, TWICE)));
    expect(['/book', '/ship'].map(target.keysAt)).toEqual(['aaaa', 'abbb']);
  });

  test("is not sent again by a caller's retry once the subprocess has been retried by itself", async () => {
    await using target = await startScripted({ '/ship': [504] });
    const booking = await pushBooking(target);
    const caller = await org.runOn('durable', single('subprocess', { process: booking.name }));
    const { process } = await org.graphql(
      'query ($id: ID!) { process(id: $id) { lastRun { id } } }',
      booking,
    );
    await act(org, 'retryRun', process.lastRun.id);
    expect((await retried(caller)).output.data).toEqual({ url: '/ship' });
    expect(['/book', '/ship'].map(target.keysAt)).toEqual(['a', 'aa']);
  });
});
