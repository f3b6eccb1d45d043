import { BSON } from 'mongodb';
import { expect, test } from 'vitest';
import { toFilter } from './to-bson';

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
  ['{{ text }}', 'must be an object'],
])('%j is refused', (template, message) => {
  expect(() => filterOf(template)).toThrow(message);
});
