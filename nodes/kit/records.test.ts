import { describe, expect, test } from 'vitest';
import { graph } from '@/testing/graph';
import { runFile } from '@/testing/memory';
import { oneNode } from '@/testing/one-node';
import { GENERATOR_NAMES } from '../core/data/fakes';

describe('explode', () => {
  const { output, failure } = oneNode('explode');

  test('gives each line of each order its own record', async () => {
    const orders = [
      { id: 1, of: { lines: ['a', ['b']] } },
      { id: 2, of: { lines: [] } },
    ];
    expect(await output({ field: 'of.lines' }, orders)).toEqual([
      { id: 1, of: { lines: 'a' } },
      { id: 1, of: { lines: ['b'] } },
    ]);
  });

  test('names the record that has no list, and the limits', async () => {
    const config = { field: 'lines' };
    const lines = Array(60_000).fill(0);
    expect(await failure(config, [{ lines: [] }, { lines: 'x' }])).toBe(
      'Field "lines", item 1: Expected a list, but got "x".',
    );
    expect(await failure(config, [{ lines }, { lines }])).toContain(
      '120,000 items is over the limit of 100,000',
    );
    expect(await failure(config, { lines, note: 'x'.repeat(1e6) })).toContain('limit of 10 MB a step');
  });
});

describe('lookup', () => {
  const { output, failure } = oneNode('lookup');
  const reference = [
    { code: '7', n: 1 },
    { code: 7, n: 2 },
    { code: 8, n: 3 },
    { n: 4 },
    { code: 'true', n: 5 },
  ];
  const config = { reference, key: 'sku', referenceKey: 'code', into: 'product' };
  const routed = async (input) => {
    const nodes = { it: ['lookup', config], found: ['log'], lost: ['log'] };
    const { steps } = await runFile(graph(nodes, ['start > it > found', 'it:reject > lost']), input);
    return [steps.found?.output.value, steps.lost?.output.value];
  };

  test('sends a record one way, and splits a list', async () => {
    const found = { sku: 8, product: reference[2] };
    expect(await routed({ sku: 8 })).toEqual([found, undefined]);
    expect(await routed({ sku: 9 })).toEqual([undefined, { sku: 9 }]);
    expect(await routed([{ sku: 9 }, { sku: 8 }])).toEqual([[found], [{ sku: 9 }]]);
    expect(await routed([{ sku: 8 }])).toEqual([[found], undefined]);
  });

  test('matches keys as == does, and takes the first row', async () => {
    const records = [7, '7', '8', '08', true, null, 'constructor'].map((sku) => ({ sku }));
    const found = await output({ ...config, onMiss: 'CONTINUE' }, records);
    expect(found.map(({ product }) => product?.n ?? null)).toEqual([1, 1, 3, 3, null, null, null]);
  });

  test('takes templates for keys, which may have several parts', async () => {
    const keys = { key: '{{ [upper(site), door] }}', referenceKey: '{{ $input.at }}' };
    const found = await output(
      { ...keys, reference: [{ at: ['A', 1] }], into: 'hit' },
      { site: 'a', door: 1 },
    );
    expect(found.hit).toEqual({ at: ['A', 1] });
  });

  test('says when the reference is no list', async () => {
    expect(await failure({ ...config, reference: '{{ gone }}' })).toBe(
      'Field "reference": Expected a list, but got nil.',
    );
  });
});

describe('mask', () => {
  const { run, output, problems } = oneNode('mask');
  const masked = (rule, input) => output({ rules: [rule] }, input);

  test('hides fields at any depth, and adds none', async () => {
    const rules = [
      { field: 'items[].email', mask: 'REDACT' },
      { field: 'items.phone', mask: 'redact' },
      { field: 'card.number', mask: 'Null' },
      { field: 'gone.too', mask: 'redact' },
    ];
    const order = { items: [{ email: 'a', phone: 1 }, {}, null], card: { number: 4 }, 'card.number': 4 };
    expect(await output({ rules }, [order])).toEqual([
      { items: [{ email: '***', phone: '***' }, {}, null], card: { number: null }, 'card.number': null },
    ]);
  });

  test('variance stays within its range, and hides what it cannot move, with one warning', async () => {
    const rule = { field: 'n', mask: 'variance', varianceRange: 1 };
    const moved = await masked(rule, Array(300).fill({ n: 10 }));
    expect(new Set(moved.map(({ n }) => n))).toEqual(new Set([9, 10, 11]));
    expect(await masked({ ...rule, varianceRange: null }, { n: 1.5 })).toEqual({ n: '***' });
    const { output: left, steps } = await run({ rules: [rule] }, [{ n: '$52,000' }, { n: [1] }, { n: null }]);
    expect(left).toEqual([{ n: '***' }, { n: '***' }, { n: null }]);
    expect(steps.it.logs).toMatchObject([
      { level: 'warn', message: 'Field "n": It gets ***, because it is not a number.' },
    ]);
  });

  test.each([
    ['internet.email', /^\S+@example\.(com|net|org)$/],
    ['#{Name.first_name} <#{Internet.emailAddress}>', /^\S+ <\S+@\S+>$/],
    ['{{string.uuid}}', /^[\da-f-]{36}$/],
    ['constructor.constructor', /^\*\*\*$/],
    ['helpers.fake', /^\*\*\*$/],
    [undefined, /^\*\*\*$/],
  ])('faker with %j', async (faker, pattern) => {
    expect((await masked({ field: 'who', mask: 'faker', faker }, { who: 'real' })).who).toMatch(pattern);
  });

  test('every generator makes something up', async () => {
    const rules = GENERATOR_NAMES.map((faker, index) => ({ field: `f${index}`, mask: 'faker', faker }));
    const made = await output({ rules }, Object.fromEntries(rules.map(({ field }) => [field, '***'])));
    expect(Object.values(made).filter((value) => value === '***' || value === '')).toEqual([]);
  });

  test('an unknown mask stops publishing', () => {
    expect(problems({ rules: [{ field: 'a', mask: 'hash' }] })).toEqual([
      'Node "it", config.rules[0].mask: cannot be "hash"; use one of redact, null, variance, faker.',
    ]);
  });
});
