import fc from 'fast-check';
import { expect, test } from 'vitest';
import { edgeKey } from '@/app/_features/graph/outline';
import { gives, graph } from '@/testing/graph';
import { runFile } from '@/testing/memory';
import { addNode, newNode } from './add';
import { changeNode, remove } from './change';
import { excerpt, paste } from './clipboard';
import { connect } from './edges';
import { renameNode } from './names';
import { findingsOf } from './problems';
import { unmarked } from './to-check';

const JOIN = ['start > tax > it', 'start > ship > it'];
const SIDES = { tax: gives({ tax: 5 }), ship: gives({ ship: 7 }) };
const nodeIn = (file, id = 'it') => file.nodes.find((node) => node.id === id);
const problemsOf = (file) => findingsOf(file).problems.map(({ node, message }) => `${node}: ${message}`);
const toVat = (file, id = 'vat') => renameNode(file, 'tax', { id, label: undefined });
const reading = (expression, edges = JOIN, others = {}) =>
  graph({ ...SIDES, ...others, it: ['respond', { body: `{{ ${expression} }}` }] }, edges);

const via = (node) => [['start > tax > via > it', 'start > ship > via'], { via: node }];
const inBody = (port, owner) => [
  [`start > own:${port} > tax`, `own:${port} > ship`, 'own:done > it'],
  { own: owner },
];
const LOOP = inBody('each', ['loop', { items: [1] }]);

test.each([
  ['$input.tax.tax'],
  ['$json?.tax.tax'],
  [`$input['tax'].tax`],
  ['tax.tax'],
  ['"tax" in $input ? 5 : 0'],
  ['$input.tax.tax', ...via(['log'])],
  ['$input.tax.tax', ...via(['set', { json: { total: 1 } }])],
  ['$input.tax.tax', ...via(['set', { include: ['tax.tax'], remove: ['tax.other'] }])],
  ['$input.all.tax.tax', ...via(gives({ all: '{{ $input }}' }))],
  ['via.tax.tax', ...via(['merge'])],
  ['$input.tax', ...via(['merge', { mode: 'combine' }])],
  ['$input.n', ...via(['transform', { template: { n: '{{ $input.tax.tax }}' } }])],
  ['$input.n', ...via(['transform', { steps: [{ op: 'project', rename: { 'tax.tax': 'n' } }] }])],
  ['$input.tax', ...via(['transform', { input: '{{ $input.tax }}', template: { tax: '{{ $input.tax }}' } }])],
  ['$node["own"].tax.tax', ...inBody('branch', ['parallel'])],
  ['$input.tax.tax', ...inBody('try', ['try'])],
  ['$input[0].tax.tax', ...LOOP],
  ['sum(map($input, #.tax.tax))', ...LOOP],
  [
    '$input.tax',
    ['start > check:true > tax > it', 'check:false > ship > it'],
    { check: ['if', { when: true }] },
  ],
])('renaming a node keeps the answer of %s (%#)', async (expression, edges, others) => {
  const file = reading(expression, edges, others);
  for (const each of [file, toVat(file), toVat(file, 'v-a-t')]) {
    expect(problemsOf(each)).toEqual([]);
    expect((await runFile(each, {})).output).toBe(5);
  }
});

test('the key of a second port is renamed with its node', () => {
  const tax = ['lookup', { reference: [], key: 'sku', into: 'row' }];
  const file = reading('$input["tax.reject"]', ['start > tax > via > it', 'tax:reject > via'], {
    tax,
    via: ['merge'],
  });
  expect(nodeIn(toVat(file)).config.body).toBe('{{ $input["vat.reject"] }}');
});

test.each([
  ['code', ['code', { code: 'return input.tax.tax' }]],
  ['Python', ['code', { language: 'python', code: 'return input["tax"]' }]],
  ['JSONata', ['transform', { jsonata: 'tax.tax' }]],
  ['a JSONata case', ['switch', { language: 'jsonata', cases: [{ port: 'a', when: 'tax.tax > 1' }] }]],
  ['a computed key', gives({ n: '{{ $input[true ? "tax" : "ship"] }}' })],
  ['a key given to a function', gives({ n: '{{ sortBy([$input], "tax.tax") }}' })],
  ['an answer that has it as a key', ['respond']],
  [
    'a body that has it as a key',
    ['http', { method: 'POST', url: 'https://example.com', body: '{{ $input }}' }],
  ],
])('renaming a node that may be meant in %s is a problem until someone has looked', (_, it) => {
  const file = graph({ ...SIDES, it }, JOIN);
  expect(problemsOf(file)).toEqual([]);
  expect(problemsOf(renameNode(file, 'tax', { id: 'tax', label: 'Tax' }))).toEqual([]);
  const renamed = toVat(file);
  expect(problemsOf(renamed)).toEqual([expect.stringMatching(/^it: .*“tax”.*“vat”/)]);
  expect(problemsOf(changeNode(renamed, unmarked(nodeIn(renamed))))).toEqual([]);
});

test('such a problem goes when the name is changed, and not with another change', () => {
  const renamed = toVat(graph({ ...SIDES, it: ['code', { code: 'return input.tax' }] }, JOIN));
  const withCode = (code) => problemsOf(changeNode(renamed, { ...nodeIn(renamed), config: { code } }));
  expect([withCode('return input.tax + 1').length, withCode('return input.vat').length]).toEqual([1, 0]);
});

test('a name in an expression with a syntax error is still a problem once that is mended', () => {
  const renamed = toVat(reading('tax.tax +'));
  const mended = changeNode(renamed, { ...nodeIn(renamed), config: { body: '{{ tax.tax + 1 }}' } });
  expect(nodeIn(mended).toCheck).toMatchObject([{ name: 'tax' }]);
});

test('deleting a node that is named by its bare id is a problem, and no new node takes the id', () => {
  const file = graph({ set_1: gives({ n: 1 }), it: gives({ n: '{{ set_1.n }}' }) }, ['start > set_1 > it']);
  const rest = remove(file, new Set(['set_1']));
  expect(problemsOf(rest)).toEqual([expect.stringContaining('it: There is no node "set_1"')]);
  expect(newNode(rest, 'set').id).toBe('set_2');
});

test('taking a branch from a join is a problem for both its keys, until the edge is back', () => {
  const file = reading('$input.tax.tax + $input.ship.ship');
  const edge = { from: 'tax', to: 'it' };
  const cut = remove(file, new Set([edgeKey(edge)]));
  expect(problemsOf(cut)).toEqual([expect.stringContaining('“tax”'), expect.stringContaining('“ship”')]);
  expect(nodeIn(connect(cut, edge))).toEqual(nodeIn(file));
});

test('a node that is put before a join changes its key, which is a problem', () => {
  const file = reading('$input.tax.tax');
  const added = addNode(file, newNode(file, 'log'), { from: { node: 'tax', port: 'out' }, to: 'it' });
  expect(problemsOf(added)).toEqual([expect.stringContaining('the keys are "log_1", "ship"')]);
});

test('deleting an approval whose link is sent is a problem', () => {
  const nodes = {
    it: gives({ link: '{{ $execution.approvalUrls.ask }}' }),
    ask: ['approval', { message: 'Go?' }],
  };
  expect(problemsOf(remove(graph(nodes, ['start > it > ask']), new Set(['ask'])))).toEqual([
    expect.stringContaining('“ask”'),
  ]);
});

test.each(['set_1.n', '$node["set_1"].n'])(
  'pasted into another process, %s does not quietly mean its set_1',
  (name) => {
    const source = graph({ set_1: gives({ n: 1 }), it: gives({ n: `{{ ${name} }}`, m: '{{ total }}' }) }, [
      'start > set_1 > it',
    ]);
    const pastedInto = (target) => paste(target, excerpt(source, new Set(['it'])), { x: 0, y: 0 });
    const other = graph({ set_1: gives({ n: 2 }), total: ['log'] }, ['start > set_1 > total']);
    const pasted = connect(pastedInto(other), { from: 'total', to: 'it' });
    expect(problemsOf(pasted)).toEqual([expect.stringContaining('it: Here “set_1” meant a node of')]);
    expect(nodeIn(pasted).config.json.m).toBe('{{ $input.total }}');
    expect(problemsOf(connect(pastedInto(graph({}, [])), { from: 'start', to: 'it' }))).toEqual([
      expect.stringContaining('There is no node "set_1"'),
    ]);
    expect(problemsOf(connect(pastedInto(source), { from: 'set_1', to: 'it_2' }))).toEqual([]);
  },
);

const KINDS = [
  [['log'], ['out']],
  [['set', { json: { n1: { n0: 1 } } }], ['out']],
  [gives({ n0: 2, inner: '{{ $input }}' }), ['out']],
  [['merge'], ['out']],
  [['filter', { when: '$trigger.a' }], ['out']],
  [
    ['if', { when: '$trigger.a' }],
    ['true', 'false'],
  ],
  [
    ['if', { when: '$trigger.b' }],
    ['true', 'false'],
  ],
];
const anyGraph = fc.array(
  fc.tuple(fc.constantFrom(...KINDS), fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 })),
  { minLength: 3, maxLength: 6 },
);
const anyPath = fc.array(fc.constantFrom('n0', 'n1', 'n2', 'inner'), { minLength: 1, maxLength: 2 });

test('in any graph, a key that is refused is nil, and a renaming without problems keeps the answer', async () => {
  const property = fc.asyncProperty(anyGraph, anyPath, fc.nat(1), async (drawn, keys, renamedIndex) => {
    const ids = drawn.map((_, index) => (index === drawn.length - 1 ? 'it' : `n${index}`));
    const edges = drawn.flatMap(([, senders], index) =>
      senders.map(([sender, port]) => {
        const from = (sender % (index + 1)) - 1;
        const ports = drawn[from]?.[0][1] ?? ['out'];
        return `${ids[from] ?? 'start'}:${ports[port % ports.length]} > ${ids[index]}`;
      }),
    );
    const it = ['respond', { body: { found: `{{ ($input.${keys.join('.')} ?? nil) != nil }}` } }];
    const file = graph({ ...Object.fromEntries(drawn.map(([[node]], index) => [ids[index], node])), it }, [
      ...new Set(edges),
    ]);
    const renamed = renameNode(file, `n${renamedIndex}`, { id: 'other', label: undefined });
    const [isRefused, isInDoubt] = [problemsOf(file).length > 0, problemsOf(renamed).length > 0];
    // Spelled so that the compiler cannot see the keys.
    const unchecked = structuredClone(file);
    nodeIn(unchecked).config.body.found =
      `{{ ($input${keys.map((key) => `["${key}" + ""]`).join('')} ?? nil) != nil }}`;

    for (const input of [
      { a: true, b: true },
      { a: true, b: false, n0: 1 },
      { a: false, b: true, n1: 1 },
    ]) {
      const { answer } = await runFile(unchecked, input);
      if (isRefused) expect(answer?.body.found ?? false).toBe(false);
      else if (!isInDoubt) expect((await runFile(renamed, input)).answer).toEqual(answer);
    }
  });
  await fc.assert(property, { seed: 17, numRuns: 150 });
});
