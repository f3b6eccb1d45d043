import { expect, test } from 'vitest';
import { oneNode } from '@/testing/one-node';

const { output, failure, problems } = oneNode('transform');
const stepped = (step, input) => output({ steps: [step] }, input);

test('picks the top lines of an order', async () => {
  const lines = [
    { sku: 'A', qty: '9' },
    { sku: 'B', qty: 0 },
    { sku: 'C', qty: 10 },
    { sku: 'D', qty: 1 },
  ];
  const steps = [
    { op: 'filter', when: { left: '{{ $input.qty }}', op: 'greaterThan', right: 0 } },
    { op: 'sort', by: [{ field: 'qty', desc: true }] },
    { op: 'slice', first: '{{ top }}' },
    { op: 'compute', field: 'label.text', value: '{{ $trigger.id }}/{{ sku }}' },
    { op: 'literal', field: 'raw', value: '{{ not ( evaluated' },
    { op: 'project', drop: ['sku', 'qty'] },
  ];
  expect(await output({ input: '{{ lines }}', steps }, { id: 7, top: 2, lines })).toEqual([
    { label: { text: '7/C' }, raw: '{{ not ( evaluated' },
    { label: { text: '7/A' }, raw: '{{ not ( evaluated' },
  ]);
});

test('sorts by several keys, stably, with missing values last either way', async () => {
  const rows = [
    { id: 0 },
    { id: 1, a: 1, b: 'y' },
    { id: 2, a: 2 },
    { id: 3, a: 1, b: 'X' },
    { id: 4, a: 2 },
  ];
  const sorted = await stepped({ op: 'sort', by: [{ field: 'a', desc: true }, { field: 'lower(b)' }] }, rows);
  expect(sorted.map(({ id }) => id)).toEqual([2, 4, 3, 1, 0]);
});

test.each([
  [{ first: 0 }, []],
  [{ last: 0 }, []],
  [{ last: 2 }, [2, 3]],
  [{ last: 5 }, [1, 2, 3]],
  [{ skip: 1 }, [2, 3]],
  [{ skip: 1, take: 1 }, [2]],
])('slices %j', async (part, kept) => {
  expect(await stepped({ op: 'slice', ...part }, [1, 2, 3])).toEqual(kept);
});

test.each([
  [{ keep: ['c.d', 'gone'] }, { c: { d: 3 } }],
  [{ keep: ['x.y'] }, { 'x.y': 5 }],
  [{ drop: ['c.d', 'x.y', 'a'] }, { b: 2, c: { e: 4 } }],
  [
    { keep: [], rename: { a: 'b', b: 'a', gone: 'z' } },
    { a: 2, b: 1 },
  ],
  [
    { keep: ['a'], rename: [{ from: 'c.d', to: 'd' }] },
    { a: 1, d: 3 },
  ],
])('projects %j on a lone record', async (choice, projected) => {
  expect(await stepped({ op: 'project', ...choice }, { a: 1, b: 2, c: { d: 3, e: 4 }, 'x.y': 5 })).toEqual(
    projected,
  );
});

test.each(['at', '{{ at }}', '$input.at'])('ages ISO dates and Unix times from %s', async (from) => {
  const rows = [{ at: '2026-03-01T06:30:00Z' }, { at: 1_772_348_400 }, { at: 1_772_344_800_000 }, {}];
  const aged = await stepped({ op: 'age', field: 'age', from, unit: 'hour' }, rows);
  expect(aged.map(({ age }) => age)).toEqual([1.5, 1, 2, null]);
});

test.each([
  ['{{ lines }}', [1]],
  ['{{ id }}', '42'],
  ['Order {{ id }}', 'Order 42'],
  ['[late] {{ id }}', '[late] 42'],
  ['{ "say": "{{ say }}", "lines": {{ lines }} }', { say: '"', lines: [1] }],
  ['{{ if id }}{"ok": true}{{ else }}{}{{ end }}', { ok: true }],
  [{ n: '{{ len(lines) }}' }, { n: 1 }],
])('fills in the template %j', async (template, result) => {
  expect(await output({ template }, { id: '42', say: '"', lines: [1] })).toEqual(result);
});

test.each([
  [
    { op: 'compute', field: 'n', value: '{{ qty * 2 }}' },
    [{ qty: 1 }, { qty: 'ten' }],
    'Field "n", item 1: "ten" is not a number',
  ],
  [{ op: 'age', field: 'age', from: 'at' }, [{ at: 'soon' }], 'Field "age", item 0: "soon" is not a date'],
  [{ op: 'filter', when: 'true' }, { a: 1 }, 'Field "steps[0].when": Expected a list, but got an object.'],
  [{ op: 'project', keep: ['a'] }, [{}, 5], 'Field "steps[0]", item 1: Expected an object, but got 5.'],
  [
    { op: 'slice', first: 1 },
    Array(100_001).fill(0),
    'A list of 100,001 items is over the limit of 100,000.',
  ],
  [{ op: 'compute', field: 'all', value: '{{ $trigger }}' }, Array(50_000).fill({}), 'limit of 10 MB a step'],
])('bad data fails %j by name', async (step, input, message) => {
  expect(await failure({ steps: [step] }, input)).toContain(message);
});

test.each([
  [{}, 'needs steps, a template or jsonata'],
  [{ template: 'a', jsonata: 'a' }, 'takes only one of'],
  [{ steps: [{ op: 'group' }] }, 'must be a step whose op is filter, sort'],
  [{ steps: [{ op: 'slice', first: 1, last: 1 }] }, 'needs one of first, last, or skip and take'],
  [
    {
      steps: [
        { op: 'project', rename: { a: 'b' } },
        { op: 'sort', by: [{ field: '{{ uper(a) }}' }] },
      ],
    },
    'did you mean "upper"?',
  ],
  [{ jsonata: 'lines[\nqty >]' }, 'config.jsonata, line 2, column 6: This is not valid JSONata'],
])('%j is not published', (config, problem) => {
  expect(problems(config)).toEqual([expect.stringContaining(problem)]);
});
