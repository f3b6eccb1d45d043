import { describe, expect, test } from 'vitest';
import { graph } from '@/testing/graph';
import { runFile } from '@/testing/memory';
import { oneNode } from '@/testing/one-node';

test('if records the values that it compared', async () => {
  const { steps } = await oneNode('if').run(
    { when: { left: '{{ qty }}', op: 'greaterThan', right: 10 } },
    { qty: '9' },
  );
  expect(steps.it).toMatchObject({
    ports: ['false'],
    details: { comparisons: [{ left: '9', op: 'greaterThan', right: 10, result: false }] },
  });
});

test('filter ends a weak read without an error, and lets a strong one on', async () => {
  const file = graph({ near: ['filter', { when: 'rssi > -60' }], note: ['log'] }, ['start > near > note']);
  const weak = await runFile(file, { rssi: -80 });
  expect(weak).toMatchObject({ status: 'succeeded', output: null });
  expect(weak.steps.note).toBeUndefined();
  expect((await runFile(file, { rssi: -40 })).output).toEqual({ rssi: -40 });
});

describe('switch', () => {
  const { run, problems, failure } = oneNode('switch');
  const portsFor = (config, inputs) =>
    Promise.all(inputs.map(async (input) => (await run(config, input)).steps.it.ports[0]));

  test.each([
    ['expression', 'tier == "gold"'],
    ['jsonata', '{"a":{"b":tier}}.a.b = "gold"'],
  ])('takes the first case that matches, in %s', async (language, isGold) => {
    const cases = [
      { port: 'large', when: 'total > 1000' },
      { port: 'gold', when: isGold },
    ];
    const orders = [{ total: 2000, tier: 'gold' }, { total: 1, tier: 'gold' }, { total: 1 }];
    expect(await portsFor({ language, cases }, orders)).toEqual(['large', 'gold', 'default']);
  });

  test('matches one value exactly, in part or by pattern', async () => {
    const cases = [
      { port: 'Door 7', value: 7 },
      { port: 'us', value: 'us-', mode: 'contains' },
      { port: 'eu', value: '^eu-\\d$', mode: 'regex' },
      { port: 'rest', value: '*' },
    ];
    const inputs = ['7', 'x-us-1', 'eu-2', 'eu-22', null].map((at) => ({ at }));
    expect(await portsFor({ value: '{{ at }}', cases }, inputs)).toEqual([
      'Door 7',
      'us',
      'eu',
      'rest',
      'rest',
    ]);
  });

  test.each([
    [{ cases: [{ port: 'error', when: true }] }, 'config.cases[0].port: cannot be "error"'],
    [{ cases: [{ port: 'a' }] }, 'config.cases[0]: needs either when or value.'],
    [{ cases: [{ port: 'a', value: 1 }] }, 'the node needs a value'],
    [{ value: 'x', mode: 'regex', cases: [{ port: 'a', value: '(' }] }, 'is not a valid regular expression'],
    [{ cases: [{ port: 'a', when: 'a = 1' }] }, 'config.cases[0].when, line 1, column 3: Unexpected "="'],
    [{ language: 'jsonata', cases: [{ port: 'a', when: 'a == 1' }] }, 'This is not valid JSONata'],
  ])('%j is not published', (config, problem) => {
    expect(problems(config)).toEqual([expect.stringContaining(problem)]);
  });

  test('a JSONata case must give a boolean', async () => {
    expect(await failure({ language: 'jsonata', cases: [{ port: 'a', when: 'n' }] }, { n: 3 })).toBe(
      'Field "cases[0].when": A case must give true or false, not 3.',
    );
  });
});

test('decide gives the first matching result, works out no other, and else gives nil', async () => {
  const { output } = oneNode('decide');
  const rows = [
    { when: 'kg > 30', result: { each: '{{ 90 / kg }}' } },
    { when: 'kg == 0', result: false },
  ];
  expect(await output({ rows }, { kg: 45 })).toEqual({ each: 2 });
  expect(await output({ rows }, { kg: 0 })).toBe(false);
  expect(await output({ rows }, { kg: 5 })).toBeNull();
  expect(await output({ rows: [...rows, { result: 'parcel' }] }, { kg: 5 })).toBe('parcel');
});

describe('merge', () => {
  const merge = (mode, slow, quick) =>
    runFile(
      graph(
        {
          pause: ['wait', { seconds: 5 }],
          slow: ['transform', { template: '{{ $input.slow }}' }],
          quick: ['transform', { template: '{{ $input.quick }}' }],
          never: ['filter', { when: false }],
          it: ['merge', { mode }],
        },
        ['start > pause > slow > it', 'start > never > it', 'start > quick > it'],
      ),
      { slow, quick },
    );

  test.each([
    ['keyed', 1, [2], { slow: 1, quick: [2] }],
    ['combine', { a: 1, b: 1 }, { b: 2 }, { a: 1, b: 2 }],
    ['append', [1, [2]], { c: 3 }, [1, [2], { c: 3 }]],
  ])('%s follows the order of the edges, not of arrival', async (mode, slow, quick, output) => {
    expect((await merge(mode, slow, quick)).output).toEqual(output);
  });

  test('loses neither side of a lookup that sends it both', async () => {
    const split = ['lookup', { reference: [{ id: 1 }], key: 'id', into: 'row' }];
    const edges = ['start > split > it', 'split:reject > it'];
    const run = (mode) => runFile(graph({ split, it: ['merge', { mode }] }, edges), [{ id: 2 }, { id: 1 }]);
    expect((await run('append')).output).toEqual([{ id: 1, row: { id: 1 } }, { id: 2 }]);
    expect((await run('keyed')).output).toEqual({
      split: [{ id: 1, row: { id: 1 } }],
      'split.reject': [{ id: 2 }],
    });
  });

  test('names what it cannot merge', async () => {
    expect((await merge('combine', {}, [1])).error.message).toContain('"quick" sent a list of 1');
    expect((await merge('append', Array(100_000).fill(0), 1)).error.message).toContain('limit of 100,000');
  });
});

test('wait takes a length in any unit, or a time, up to a year', async () => {
  const { run, failure, problems } = oneNode('wait');
  expect((await run({ hours: 1, minutes: '{{ m }}', seconds: 5 }, { m: '30' })).elapsedMs).toBe(5_405_000);
  expect((await run({ until: '{{ addTime(now(), "2d") }}' })).elapsedMs).toBe(172_800_000);
  expect((await run({ until: '2020-01-01' })).elapsedMs).toBe(0);
  for (const until of ['2030-01-01', '20300101', 20300101, '20300101080000', '1.1.2030'])
    expect(await failure({ until })).toContain('over the limit of a year');
  expect(await failure({ until: '00000000' })).toContain('has not been set');
  expect(await failure({ seconds: '{{ -1 }}' })).toBe('Field "seconds": Cannot wait -1 seconds.');
  expect(problems({ hours: 1, until: '2030-01-01' })).toHaveLength(1);
});

test('fail and respond fill in their fields', async () => {
  const failed = await oneNode('fail').run({ message: 'No {{ sku }}', code: 'E_{{ sku }}' }, { sku: 'A' });
  expect(failed.error).toEqual({ message: 'No A', code: 'E_A', node: 'it' });
  const config = { status: '{{ 200 + 1 }}', headers: { 'X-Sku': '{{ sku }}' }, body: '{"sku": "{{ sku }}"}' };
  expect((await oneNode('respond').run(config, { sku: 'A"' })).answer).toEqual({
    status: 201,
    headers: { 'x-sku': 'A"' },
    body: { sku: 'A"' },
  });
});
