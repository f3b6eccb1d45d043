import { pathReader } from '@/formats/field-path';
import { characterCount } from '@/lib/characters';
import { describe, isObject, type Json } from '@/lib/json';
import { extended } from '@/lib/list-extensions';
import { ValueError } from '../syntax/errors';
import { type Budget, bounded, checkListLength } from '../values/budget';
import { sortedBy } from '../values/sorting';
import { equals, fieldCount, identityOf, isEmpty } from '../values/values';
import { type Builtin, builtin } from './builtin';
import { anything, list, optional, text, whole } from './parameters';

function lengthOf(value: Json, budget: Budget): number {
  if (Array.isArray(value)) return value.length;
  if (value === null) return 0;
  if (isObject(value)) return fieldCount(value);
  budget.scan(value);
  if (typeof value === 'string') return characterCount(value);
  throw new ValueError(`${describe(value)} has no length.`);
}

/** This is how a loop adds to a list, so it does not read the first list's items. */
function flatten(items: Json[], budget: Budget): Json[] {
  const [first = [], ...others] = items.map((item) => (Array.isArray(item) ? item : [item]));
  checkListLength(others.reduce((count, { length }) => count + length, first.length));
  budget.copy(first);
  budget.scan(others);
  return bounded(extended(first, others.flat()));
}

export const listFunctions: Builtin[] = [
  builtin({
    names: ['len', 'array.size', 'string.size'],
    parameters: [anything('value')],
    summary: 'The number of items, fields or characters; 0 for nil.',
    example: ['len([4, 2, 9])', 3],
    cheap: true,
    call: ([value], { budget }) => lengthOf(value, budget),
  }),
  builtin({
    names: ['first', 'array.first'],
    parameters: [list('list')],
    summary: 'The first item, or nil.',
    example: ['first([4, 2, 9])', 4],
    cheap: true,
    call: ([items]) => items[0] ?? null,
  }),
  builtin({
    names: ['last', 'array.last'],
    parameters: [list('list')],
    summary: 'The last item, or nil.',
    example: ['last([4, 2, 9])', 9],
    cheap: true,
    call: ([items]) => items.at(-1) ?? null,
  }),
  builtin({
    names: ['nth'],
    parameters: [list('list'), whole('index')],
    summary: 'The item at the index, counted from 0, or nil.',
    example: ['nth([4, 2, 9], 5)', null],
    cheap: true,
    call: ([items, index]) => items[index] ?? null,
  }),
  builtin({
    names: ['pluck'],
    parameters: [list('list'), text('field')],
    summary: 'That field of each item, or nil where it has none. The field may be a dotted path.',
    example: ['pluck([{sku: "A"}, {sku: "B"}], "sku")', ['A', 'B']],
    call: ([items, field]) => items.map(pathReader(field)),
  }),
  builtin({
    names: ['unique', 'array.uniq'],
    parameters: [list('list')],
    summary: 'The list without repeats, in its order.',
    example: ['unique(["B", "A", "B"])', ['B', 'A']],
    call: ([items]) => [...Map.groupBy(items, identityOf).values()].map(([first = null]) => first),
  }),
  builtin({
    names: ['flatten'],
    parameters: [list('list')],
    summary: 'Unpacks one level of inner lists.',
    example: ['flatten([[1, 2], 3, [[4]]])', [1, 2, 3, [4]]],
    cheap: true,
    call: ([items], { budget }) => flatten(items, budget),
  }),
  builtin({
    names: ['sortAsc', 'array.sort'],
    parameters: [list('list')],
    summary:
      'Sorts upward: numbers and numeric text by value, then dates by time, then other text, then nil.',
    example: ['sortAsc([12, "3", 7])', ['3', 7, 12]],
    call: ([items]) => sortedBy(items, [{ of: (item) => item }]),
  }),
  builtin({
    names: ['sortDesc'],
    parameters: [list('list')],
    summary: 'Sorts downward, with nil last.',
    example: ['sortDesc([3, nil, 12])', [12, 3, null]],
    call: ([items]) => sortedBy(items, [{ of: (item) => item, descending: true }]),
  }),
  builtin({
    names: ['reverse', 'array.reverse'],
    parameters: [list('list')],
    summary: 'The list from its end to its start.',
    example: ['reverse([4, 2, 9])', [9, 2, 4]],
    call: ([items]) => items.toReversed(),
  }),
  builtin({
    names: ['compact', 'array.compact'],
    parameters: [list('list')],
    summary: 'The list without nil, `""`, `[]` and `{}`.',
    example: ['compact([0, nil, "", false, []])', [0, false]],
    call: ([items]) => items.filter((item) => !isEmpty(item)),
  }),
  builtin({
    names: ['slice'],
    parameters: [list('list'), whole('start'), optional(whole('end'))],
    summary: 'The items from `start` up to, but without, `end`. A negative position counts from the end.',
    example: ['slice([4, 2, 9], 1, 2)', [2]],
    call: ([items, start, end]) => items.slice(start, end),
  }),
  builtin({
    names: ['indexOf'],
    parameters: [list('list'), anything('item')],
    summary: 'Where the item first stands, or -1.',
    example: ['indexOf(["A", "B"], "B")', 1],
    call: ([items, wanted]) => items.findIndex((item) => equals(item, wanted)),
  }),
];
