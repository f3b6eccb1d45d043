import { BSON } from 'mongodb';
import { expect, test } from 'vitest';
import { parseJson } from '@/formats/parse-json';
import { evaluatorOf } from '@/testing/expressions';
import { fromBson } from './from-bson';
import { toDocuments, toFilter } from './to-bson';

const DATA = {
  text: 'a',
  sneaky: { $ne: null },
  list: [{ $elemMatch: {} }],
  record: { name: { $gt: '' } },
  top: { $where: '1' },
};
const evaluate = { value: (template) => DATA[/^\{\{ (\w+) \}\}$/.exec(template)?.[1]] ?? template };
const filterOf = (template) => toFilter(BSON, template, evaluate);

test.each([
  [
    { name: '{{ text }}', total: { $gt: 5 } },
    { name: 'a', total: { $gt: 5 } },
  ],
  [{ name: '{{ sneaky }}' }, { name: { $eq: DATA.sneaky } }],
  ['{ "name": "{{ sneaky }}" }', { name: { $eq: DATA.sneaky } }],
  [
    { $or: [{ name: '{{ sneaky }}' }, '{{ record }}'] },
    { $or: [{ name: { $eq: DATA.sneaky } }, { name: { $eq: { $gt: '' } } }] },
  ],
  ['{{ record }}', { name: { $eq: { $gt: '' } } }],
])('what an expression gives stays a value in %j', (template, expected) => {
  expect(filterOf(template)).toEqual(expected);
});

test.each([
  ['{{ top }}', 'gave the operator $where'],
  [{ name: { $not: '{{ sneaky }}' } }, 'gave the operator $ne'],
  [{ tags: { $all: '{{ list }}' } }, 'gave the operator $elemMatch'],
  [{ $where: 'this.a == "{{ text }}"' }, '$where cannot hold an expression'],
  [{ $expr: { $eq: ['$a', '{{ text }}'] } }, '$expr cannot hold an expression'],
  [{ _id: { $oid: '{{ text }}' } }, '$oid needs 24 hexadecimal digits, not "a"'],
  [{ at: { $date: '2026-03-01T08:00' } }, 'a time with its offset'],
  [`{ "n": ${'7'.repeat(35)} }`, 'it holds 34 digits'],
  ['{{ text }}', 'must be an object'],
])('%j is refused', (template, message) => {
  expect(() => filterOf(template)).toThrow(message);
});

test('long numbers are stored as a Long or a decimal, are found by one, and come back with every digit', () => {
  const text = '{"id":7300000000000000123,"lines":[{"total":99999999999999.99}],"epc":99999999999999999999}';
  const given = evaluatorOf(parseJson(text, 'It'));
  const stored = BSON.deserialize(BSON.serialize(toDocuments(BSON, '{{ $input }}', given)), {
    useBigInt64: true,
  });
  expect([stored.id, stored.lines[0].total]).toEqual([
    7300000000000000123n,
    new BSON.Decimal128('99999999999999.99'),
  ]);
  expect(fromBson(stored)).toEqual({
    id: '7300000000000000123',
    lines: [{ total: '99999999999999.99' }],
    epc: '99999999999999999999',
  });
  for (const filter of [{ id: '{{ id }}' }, '{ "id": 7300000000000000123 }'])
    expect(toFilter(BSON, filter, given)).toEqual({ id: stored.id });
  expect(toFilter(BSON, { id: { $in: '{{ [id] }}' } }, given)).toEqual({ id: { $in: [stored.id] } });
});
