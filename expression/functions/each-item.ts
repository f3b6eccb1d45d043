import type { Json } from '@/lib/json';
import { ValueError } from '../syntax/errors';
import { sortedBy } from '../values/sorting';
import { isTruthy, toText } from '../values/values';
import { type Builtin, builtin } from './builtin';
import { anything, closure, itemKey, list, optional, parameterOf } from './parameters';

type Test = (item: Json, index: number) => boolean;

function byTest(
  name: string,
  summary: string,
  example: Builtin['example'],
  apply: (items: Json[], test: Test) => Json,
): Builtin {
  return builtin({
    names: [name],
    parameters: [list('list'), closure('test')],
    summary,
    example,
    // Each evaluation of the test is charged, which pays for the walk.
    cheap: true,
    call: ([items, test]) => apply(items, (item, index) => isTruthy(test(item, index))),
  });
}

const direction = parameterOf((value) => {
  if (value === 'asc' || value === 'desc') return value;
  throw new ValueError('The direction must be "asc" or "desc".');
});

export const eachItemFunctions: Builtin[] = [
  byTest('filter', 'The items that pass the test.', ['filter([4, 2, 9], # > 3)', [4, 9]], (items, test) =>
    items.filter(test),
  ),
  byTest(
    'find',
    'The first item that passes, or nil.',
    ['find([{n: 1}, {n: 2}], #.n > 1)', { n: 2 }],
    (items, test) => items.find(test) ?? null,
  ),
  byTest(
    'count',
    'How many pass.',
    ['count([4, 2, 9], # > 3)', 2],
    (items, test) => items.filter(test).length,
  ),
  byTest('all', 'Whether every item passes.', ['all([4, 2, 9], # > 3)', false], (items, test) =>
    items.every(test),
  ),
  byTest('any', 'Whether some item passes.', ['any([4, 2, 9], # > 3)', true], (items, test) =>
    items.some(test),
  ),
  byTest(
    'none',
    'Whether no item passes.',
    ['none([4, 2, 9], # > 9)', true],
    (items, test) => !items.some(test),
  ),
  byTest(
    'one',
    'Whether exactly one item passes.',
    ['one([4, 2, 9], # > 4)', true],
    (items, test) => items.filter(test).length === 1,
  ),
  builtin({
    names: ['map'],
    parameters: [list('list'), closure('value')],
    summary: 'The value for each item.',
    example: ['map([4, 2], # * 10 + #index)', [40, 21]],
    call: ([items, value]) => items.map((item, index) => value(item, index)),
  }),
  builtin({
    names: ['reduce'],
    parameters: [list('list'), closure('next', '#acc'), anything('initial')],
    summary: 'Folds the list into one value. `#acc` is the value so far.',
    example: ['reduce([4, 2, 9], #acc + #, 100)', 115],
    cheap: true,
    call: ([items, next, initial]) =>
      items.reduce<Json>((sofar, item, index) => next(item, index, sofar), initial),
  }),
  builtin({
    names: ['groupBy'],
    parameters: [list('list'), itemKey('key')],
    summary:
      'An object with a list of items for each key. The key is an expression in `#`, or the name of a field.',
    example: ['groupBy([1, 2, 3], # > 1 ? "many" : "one")', { one: [1], many: [2, 3] }],
    call: ([items, key]) => Object.fromEntries(Map.groupBy(items, (item, index) => toText(key(item, index)))),
  }),
  builtin({
    names: ['sortBy'],
    parameters: [list('list'), itemKey('key'), optional(direction('direction'))],
    summary: 'Sorts by a key as in `groupBy`, `"asc"` unless told `"desc"`. Equal items keep their order.',
    example: ['sortBy([{n: 1}, {n: 2}], #.n, "desc")', [{ n: 2 }, { n: 1 }]],
    call: ([items, key, way]) => sortedBy(items, [{ of: key, descending: way === 'desc' }]),
  }),
];
