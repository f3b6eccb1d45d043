import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deltaOf, textOf } from './delta';

const rows = (count, from = 0) =>
  Array.from({ length: count }, (_, index) => ({ id: from + index, note: 'the same in every row' }));
const items = rows(2_000);

test.for([
  ['an item is added at the end', items, [...items, ...rows(1, 9_000)]],
  ['an item is added at the start', items, [...rows(1, 9_000), ...items]],
  ['a list and its count both change', { count: 1, items }, { count: 2, items: [...items, 1] }],
  ['a value is wrapped', items, { order: 7, items, checked: true }],
  [
    'a text that repeats itself is wrapped',
    { text: 'ab'.repeat(9_000) },
    { n: 1, body: ['ab'.repeat(9_000)] },
  ],
  ['a value is unwrapped', { order: 7, items, checked: true }, items],
])('a delta is small when %s', ([, before, after]) => {
  const [base, text] = [JSON.stringify(before), JSON.stringify(after)];
  const delta = deltaOf(text, base);
  expect(JSON.stringify(delta).length).toBeLessThan(600);
  expect(textOf([delta], base)).toBe(text);
});

test('any chain of edits reads back exactly, through JSON', () => {
  const edit = fc.tuple(fc.nat(6_000), fc.nat(300), fc.string({ unit: 'binary', maxLength: 200 }));
  const versions = fc.array(fc.array(edit, { maxLength: 5 }), { maxLength: 12 });
  const roots = fc.constantFrom(JSON.stringify(rows(150)), '😀'.repeat(3_000), '');
  const readsBack = fc.property(roots, versions, (root, edited) => {
    const chain = [];
    let base = root;
    for (const edits of edited) {
      const text = edits.reduce((was, [at, cut, put]) => was.slice(0, at) + put + was.slice(at + cut), base);
      chain.unshift(JSON.parse(JSON.stringify(deltaOf(text, base))));
      expect(textOf(chain, root)).toBe(text);
      base = text;
    }
  });
  fc.assert(readsBack, { seed: 1, numRuns: 200 });
});

test('an id that differs from the base in one digit is whole in the delta', () => {
  const [before, after] = ['0', '1'].map((digit) => `0198c0de-0000-7000-8000-00000${digit}000000`);
  const delta = deltaOf(JSON.stringify([items, after, items]), JSON.stringify([items, before, items]));
  expect(JSON.stringify(delta)).toContain(after);
});
