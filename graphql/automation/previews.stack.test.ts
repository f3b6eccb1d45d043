import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { gives, graph, single } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { restrictedTo, startBreakable } from '@/testing/managing';
import { startStack } from '@/testing/stack';

const stack = await startStack({ worker: false });
const org = await stack.newOrganization();

const SHARED =
  '$processId: ID, $file: JSON, $input: JSON, $pinned: [Pin!], $mode: TestMode, $timeoutSeconds: Int';
const PASSED =
  'processId: $processId, file: $file, input: $input, pinned: $pinned, mode: $mode, timeoutSeconds: $timeoutSeconds';
const RESULT = `{ status output error { message node } stepCount
  steps { node path status input request output ports details logs { message } error { code } pinned heldBack } }`;
const TEST_PROCESS = `mutation (${SHARED}, $upTo: String) { result: testProcess(${PASSED}, upTo: $upTo) ${RESULT} }`;
const TEST_NODE = `mutation (${SHARED}, $node: String!, $variables: JSON) {
  result: testNode(${PASSED}, node: $node, variables: $variables) ${RESULT} }`;

async function ask(query, variables, client = org) {
  const { result } = await client.graphql(query, variables);
  const steps = result.steps.map((step) => [[step.node, ...step.path].join('.'), step]);
  return { ...result, steps: Object.fromEntries(steps) };
}
const testProcess = (file, rest = {}) => ask(TEST_PROCESS, { file, ...rest });
const testNode = (file, node, rest = {}) => ask(TEST_NODE, { file, node, ...rest });
const SAMPLED = ['trigger.webhook', { sample: { qty: 3 } }];

describe('testProcess', () => {
  test("runs the draft on the trigger's sample, holds effects back unless live, and makes no run", async () => {
    await using target = await startBreakable();
    const file = graph(
      {
        start: SAMPLED,
        big: ['if', { when: 'qty > 1' }],
        note: ['log', { message: 'Got {{ qty }}' }],
        ship: target.call('/ship'),
      },
      ['start > big:true > note > ship'],
    );
    const { createProcess } = await org.graphql(
      'mutation ($file: JSON!) { createProcess(file: $file) { id } }',
      { file },
    );
    const held = await testProcess(undefined, { processId: createProcess.id });
    expect(held).toMatchObject({ status: 'SUCCEEDED', output: { status: 200 }, stepCount: 4 });
    expect(held.steps).toMatchObject({
      big: { input: { qty: 3 }, ports: ['true'], details: expect.any(Object), heldBack: false },
      note: { logs: [{ message: 'Got 3' }] },
      ship: { heldBack: true, pinned: false, request: { method: 'GET', url: `${target.url}/ship` } },
    });
    expect(target.urls()).toEqual([]);

    expect((await testProcess(file, { mode: 'LIVE' })).steps.ship).toMatchObject({
      heldBack: false,
      output: { status: 200 },
    });
    expect(target.urls()).toEqual(['/ship']);
    expect(await org.countRuns()).toBe(0);
  });

  test('fails at a held-back node whose request cannot be built', async () => {
    const call = ['http', { method: 'POST', url: 'http://127.0.0.1/', body: '{{ qty / 0 }}' }];
    const { error } = await testProcess(graph({ start: SAMPLED, call }, ['start > call']));
    expect(error).toEqual({ node: 'call', message: expect.stringMatching(/^Field "body"/) });
  });

  test('gives a schedule what it would put out', async () => {
    const file = graph({ start: ['trigger.schedule', { intervalSeconds: 60, body: { site: 'north' } }] }, []);
    expect((await testProcess(file)).output).toMatchObject({ site: 'north', interval_seconds: 60 });
  });

  test('never waits, and a pin chooses the output and the port', async () => {
    const file = graph(
      {
        pause: ['wait', { seconds: 3600 }],
        call: ['subprocess', { process: 'Not there' }],
        ask: ['approval', { message: 'Ship it?' }],
        yes: ['log'],
        no: ['log'],
      },
      ['start > pause > call > ask:approved > yes', 'ask:rejected > no'],
    );
    const passed = await testProcess(file, { mode: 'LIVE', input: { n: 1 } });
    expect(passed.steps).toMatchObject({
      pause: { heldBack: true, output: { n: 1 } },
      ask: { ports: ['approved'] },
      yes: { input: { input: {}, decision: 'approved' } },
    });
    const pinned = await testProcess(file, { pinned: [{ node: 'ask', port: 'rejected', output: null }] });
    expect(pinned.steps).toMatchObject({ ask: { pinned: true, heldBack: false }, no: { input: null } });
    expect(pinned.steps).not.toHaveProperty('yes');
  });

  test('a pin stands in for an unfinished node, and for a loop with its whole body', async () => {
    const file = graph(
      {
        fetch: ['http'],
        each: ['loop', { items: [1] }],
        boom: ['fail', { message: 'ran' }],
        end: gives({ got: '{{ [$node["fetch"], $input] }}' }),
      },
      ['start > fetch > each:each > boom', 'each:done > end'],
    );
    const pinned = [
      { node: 'fetch', output: 1 },
      { node: 'each', output: [2] },
    ];
    expect((await testProcess(file, { pinned })).output).toEqual({ got: [1, [2]] });
  });

  test('goes up to a node whatever is wrong after it or beside it', async () => {
    const file = graph(
      {
        each: ['loop', { items: [1, 2] }],
        double: gives({ n: '{{ $item * 2 }}' }),
        sum: ['log'],
        typo: ['htpp'],
        beside: ['log', {}, { onError: 'shrug' }],
      },
      ['start > each:each > double', 'each:done > sum > typo > nowhere', 'start > beside'],
    );
    await expect(testProcess(file)).rejects.toMatchObject({ code: 'INVALID_PROCESS' });
    expect((await testProcess(file, { upTo: 'sum' })).output).toEqual([{ n: 2 }, { n: 4 }]);
    expect(Object.keys((await testProcess(file, { upTo: 'double' })).steps)).toEqual([
      'start',
      'each',
      'double.0',
      'double.1',
    ]);
    await expect(testProcess(file, { upTo: 'typo' })).rejects.toThrow('There is no node type "htpp"');
  });

  test('reaches a catch body through a pinned failure', async () => {
    const file = graph(
      { guard: ['try'], ship: ['http'], tell: gives({ why: '{{ $error.code }}' }), later: ['htpp'] },
      ['start > guard:try > ship', 'guard:catch > tell > later'],
    );
    const pinned = [{ node: 'ship', error: { message: 'Down', code: 'HTTP_503' } }];
    expect((await testProcess(file, { upTo: 'tell', pinned })).output).toEqual({ why: 'HTTP_503' });
  });

  test('ends when its time is up, even if its finally body would not', async () => {
    await using target = await startTarget(() => {});
    const hang = ['http', { url: target.url }, { timeoutSeconds: 600 }];
    const file = graph({ guard: ['try'], hang, tidy: hang }, [
      'start > guard:try > hang',
      'guard:finally > tidy',
    ]);
    expect(await testProcess(file, { mode: 'LIVE', timeoutSeconds: 1 })).toMatchObject({
      status: 'CANCELLED',
      steps: { hang: { status: 'CANCELLED' }, tidy: { status: 'CANCELLED' } },
    });
  });

  test('stops when its caller goes', async () => {
    const call = Promise.withResolvers();
    await using target = await startTarget((_call, response) => call.resolve(response));
    const caller = new AbortController();
    const file = single('http', { url: target.url }, { timeoutSeconds: 600 });
    const asking = fetch(`${stack.url}/api/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'x-api-key': org.key },
      body: JSON.stringify({ query: TEST_PROCESS, variables: { file, mode: 'LIVE', timeoutSeconds: 120 } }),
      signal: caller.signal,
    });
    const hungUp = once(await call.promise, 'close', { signal: AbortSignal.timeout(60_000) });
    caller.abort();
    await expect(asking).rejects.toThrow();
    await expect(hungUp).resolves.toEqual([]);
  });
});

describe('testNode', () => {
  const SEES = gives({
    input: '{{ $input }}',
    trigger: '{{ $trigger }}',
    first: '{{ $node["first"] }}',
    kept: '{{ variables.kept }}',
  });
  const chain = graph(
    { start: SAMPLED, first: ['fail', { message: 'ran' }], second: ['http'], it: SEES, after: ['htpp'] },
    ['start > first > second > it > after'],
  );

  test('runs only that node, on given input, pinned outputs and variables', async () => {
    const result = await testNode(chain, 'it', {
      input: 0,
      pinned: [
        { node: 'first', output: 1 },
        { node: 'second', output: 2 },
        { node: 'it', output: 'old' },
      ],
      variables: { kept: 'yes' },
    });
    expect(result).toMatchObject({
      status: 'SUCCEEDED',
      stepCount: 1,
      steps: { it: { input: 0, pinned: false } },
    });
    expect(result.output).toEqual({ input: 0, trigger: { qty: 3 }, first: 1, kept: 'yes' });
  });

  test("takes its sender's pin as input, or else the sample", async () => {
    expect((await testNode(chain, 'it', { pinned: [{ node: 'second', output: 2 }] })).output.input).toBe(2);
    expect((await testNode(chain, 'it')).output.input).toEqual({ qty: 3 });
    const join = graph({ a: ['log'], b: ['log'], it: ['log'] }, ['start > a > it', 'start > b > it']);
    const pinned = [
      { node: 'a', output: 1 },
      { node: 'b', output: 2 },
    ];
    expect((await testNode(join, 'it', { pinned })).output).toEqual({ a: 1, b: 2 });
  });

  test('reports a failure, and takes a trigger or a node that is not connected yet', async () => {
    expect(await testNode(chain, 'first')).toMatchObject({
      status: 'FAILED',
      error: { message: 'ran', node: 'first' },
    });
    expect((await testNode(chain, 'start')).output).toEqual({ qty: 3 });
    expect(
      (await testNode(graph({ it: gives({ n: '{{ n + 1 }}' }) }, []), 'it', { input: { n: 1 } })).output,
    ).toEqual({ n: 2 });
  });

  test('gives a node inside loops their first items, and runs an owner with its body', async () => {
    const file = graph(
      {
        orders: ['loop', { items: '{{ orders }}', as: 'order' }],
        lines: ['loop', { items: '{{ $order.lines }}' }],
        it: gives({ order: '{{ $order.id }}', line: '{{ $item }}', of: '{{ $total }}' }),
      },
      ['start > orders:each > lines:each > it'],
    );
    const orders = { node: 'orders', output: [{ id: 7, lines: ['a', 'b'] }, { id: 8 }] };
    const inner = await testNode(file, 'it', {
      pinned: [orders, { node: 'lines', output: ['x', 'y', 'z'] }],
    });
    expect(inner).toMatchObject({ output: { order: 7, line: 'x', of: 3 }, stepCount: 1 });
    expect(inner.steps['it.0.0'].input).toEqual({ item: 'x', index: 0, total: 3 });
    expect((await testNode(file, 'it', { pinned: [orders], input: { item: 'q' } })).output.line).toBe('q');
    expect((await testNode(file, 'lines', { pinned: [orders] })).output.map(({ line }) => line)).toEqual([
      'a',
      'b',
    ]);
  });

  test('gives a node in a catch body, or after an error port, an error', async () => {
    const tells = gives({ why: '{{ $error.message }}', input: '{{ $input.message }}' });
    const file = graph(
      {
        guard: ['try'],
        ship: ['http'],
        caught: tells,
        call: ['log', {}, { onError: 'port' }],
        routed: tells,
      },
      ['start > guard:try > ship', 'guard:catch > caught', 'start > call:error > routed'],
    );
    const both = (text) => ({ why: text, input: text });
    for (const [node, failing] of [
      ['caught', 'ship'],
      ['routed', 'call'],
    ]) {
      const pinned = [{ node: failing, error: { message: 'Down' } }];
      expect((await testNode(file, node, { pinned })).output).toEqual(both('Down'));
      expect((await testNode(file, node, { input: { message: 'Given' } })).output).toEqual(both('Given'));
      expect((await testNode(file, node)).output).toEqual(both('A sample failure.'));
    }
  });
});

test('a wrong request is refused with its cause', async () => {
  const file = single('log');
  await expect(testNode(file, 'itt')).rejects.toThrow('There is no node "itt"; did you mean "it"?');
  await expect(testProcess(undefined)).rejects.toThrow('Give the "file" to test');
  await expect(testProcess([])).rejects.toThrow('must be an object');
  await expect(testProcess(file, { timeoutSeconds: 121 })).rejects.toThrow('from 1 to 120');
  await expect(testProcess(file, { pinned: [{ node: 'it', port: 'true' }] })).rejects.toThrow(
    'port "true"; use out.',
  );
  await expect(testProcess(graph({ it: ['log'] }, []), { upTo: 'it' })).rejects.toThrow(
    'No edge leads from the trigger',
  );

  const process = await org.push(file);
  const asOther = (client) => ask(TEST_PROCESS, { processId: process.id }, client);
  await expect(asOther(await restrictedTo(org, process))).rejects.toMatchObject({ code: 'FORBIDDEN' });
  await expect(asOther(await stack.newOrganization())).rejects.toMatchObject({ code: 'NOT_FOUND' });
});
