import { expect, test } from 'vitest';
import { suggestAt } from './completion';
import { inspect } from './inspect';
import { referencesIn } from './reading';

const order = { qty: 3, customer: { name: 'Ada', 'post code': 'N1' }, lines: [{ sku: 'A' }] };
const env = {
  surroundings: {
    upstream: new Map([['order', 'order']]),
    contextNames: ['$trigger'],
    whyUnreachable: () => undefined,
  },
  input: order,
  outputs: new Map([['order', order]]),
  context: { $trigger: order },
  variables: { seen: 1 },
};
const offered = (source) =>
  suggestAt(source, source.length, 'template', env)?.options.map(({ label, text }) => text ?? label);

test.each([
  ['{{ $input.customer.', ['name', '["post code"]']],
  ['Hi {{ $node["order"].lines[0].s', ['sku']],
  ['{{ variables.', ['seen']],
  ['{{ map(lines, #.', ['sku']],
  ['{{ $node["', ['order']],
  ['{{ qty }} and ', undefined],
  ['{{ "a.', undefined],
])('completes %s', (source, expected) => {
  expect(offered(source)).toEqual(expected);
});

test('offers fields, nodes and functions at the start, and pipes after a bar', () => {
  expect(offered('{{ q')).toEqual(expect.arrayContaining(['$input.qty', '$node["order"]', 'upper(']));
  expect(offered('{{ qty | string.')).toContain('string.upcase');
});

test('finds the paths that are read, also in a block that is not closed', () => {
  const source = '{{ upper(customer.name) | string.slice 0 1 }} {{ {a: $node["order"].qty} }} {{ lines[0] +';
  expect(referencesIn(source, 'template')).toEqual(['customer.name', '$node["order"].qty', 'lines[0]']);
});

test('gives the value, or the place of the fault', () => {
  expect(inspect('{{ qty * 2 }}', 'template', env)).toEqual({ value: 6 });
  expect(inspect('{{ uper(qty) }}', 'template', env).fault).toMatchObject({
    severity: 'error',
    span: { start: 3, end: 7 },
  });
  expect(inspect('nothing.here', 'expression', env).fault).toMatchObject({
    severity: 'warning',
    span: { start: 0, end: 12 },
  });
});
