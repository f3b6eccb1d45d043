import { expect, test } from 'vitest';
import { RULE_OPERATORS } from '@/model/rule';
import { evaluatorOf, messageThrownBy } from '@/testing/expressions';

const holds = (rule, input) => evaluatorOf(input).holds(rule);

// For each operator, pairs of sides for which it holds, and pairs for which it does not.
const POSITIVE = {
  equals: [
    [
      ['5', 5],
      [{ a: [1] }, { a: [1] }],
    ],
    [
      ['007', '7'],
      [null, 0],
    ],
  ],
  contains: [
    [
      ['jammed', 'jam'],
      [[1, 2], '2'],
    ],
    [
      [null, 'a'],
      [['jammed'], 'jam'],
    ],
  ],
  matchesRegex: [
    [
      ['PO-12', '^PO-\\d+$'],
      [12, '2'],
    ],
    [['po-12', '^PO']],
  ],
  isIn: [
    [
      ['b', 'a, b'],
      [2, '1,2'],
      ['a', ['a']],
    ],
    [
      ['a', 'ab,c'],
      ['a', null],
    ],
  ],
  isEmpty: [
    [[null], [''], [[]], [{}]],
    [[0], [false], [' ']],
  ],
  exists: [[[0], [''], [false]], [[null]]],
  greaterThan: [
    [
      ['10', '9'],
      ['2026-03-01T08:00Z', '2026-03-01T09:00+02:00'],
    ],
    [
      [1, 1],
      ['a', 'b'],
    ],
  ],
  lessThan: [
    [
      ['9', '10'],
      ['9007199254740992', '9007199254740993'],
    ],
    [[1, 1]],
  ],
};
const OPPOSITES = {
  notEquals: 'equals',
  notContains: 'contains',
  notMatchesRegex: 'matchesRegex',
  isNotIn: 'isIn',
  isNotEmpty: 'isEmpty',
  notExists: 'exists',
  lessThanOrEqual: 'greaterThan',
  greaterThanOrEqual: 'lessThan',
};
const SIDES = {
  ...POSITIVE,
  ...Object.fromEntries(Object.entries(OPPOSITES).map(([op, other]) => [op, POSITIVE[other].toReversed()])),
  startsWith: [
    [[3034, 30]],
    [
      ['a30', '30'],
      ['a', null],
    ],
  ],
  endsWith: [[['a.csv', '.csv']], [['a.csv.gz', '.csv']]],
  isTrue: [
    [[true], [1], ['true']],
    [[null], ['yes'], [false]],
  ],
  isFalse: [
    [[false], [0], ['false']],
    [[null], [true]],
  ],
  olderThan: [
    [
      ['2026-03-01T01:59:00Z', '6h'],
      [1_700_000_000, '2 weeks'],
    ],
    [['2026-03-01T06:31:00Z', '1h 30m']],
  ],
  youngerThan: [[['2026-03-01T07:59:31Z', '30s']], [['2026-02-27', 'P1D']]],
};

test.each(RULE_OPERATORS)('%s', (op) => {
  const results = (pairs) =>
    pairs.map(([a, b]) => holds({ left: '{{ a }}', op, right: '{{ b }}' }, { a, b }));
  const [yes, no] = SIDES[op];
  expect(results(yes)).toEqual(yes.map(() => true));
  expect(results(no)).toEqual(no.map(() => false));
});

test.each([
  ['007', 'equals', '7', 'number', true],
  [7, 'equals', '7.0', 'text', false],
  [10, 'lessThan', 9, 'text', true],
  ['TRUE', 'equals', 1, 'boolean', true],
  [1_772_352_000, 'equals', '2026-03-01T09:00:00+01:00', 'date', true],
  ['07', 'isIn', '6, 7', 'number', true],
  [null, 'notExists', null, 'number', true],
])('%j %s %j as %s', (left, op, right, as, result) => {
  expect(holds({ left, op, right, as })).toBe(result);
});

test('a missing path answers a question of presence, and fails any other', () => {
  expect(holds({ left: '{{ a.b[3] }}', op: 'notExists' })).toBe(true);
  expect(() => holds({ left: '{{ a.b }}', op: 'equals', right: 1 })).toThrow('because a is nil');
});

test('groups nest, stop early, and trace what they compared', () => {
  const trace = [];
  const rule = { all: ['n > 1', { any: [{ left: '{{ n }}', op: 'equals', right: 2 }, '1 / 0 > 0'] }] };
  expect(evaluatorOf({ n: 2 }).holds(rule, trace)).toBe(true);
  expect(trace).toEqual([
    { expression: 'n > 1', result: true },
    { left: 2, op: 'equals', right: 2, result: true },
  ]);
});

test.each([
  ['1 + 1', 'A rule must give true or false, not 2 (line 1, column 1 in `1 + 1`).'],
  [
    { left: '{{ "ten" }}', op: 'greaterThan', right: 9 },
    'Cannot compare "ten" with 9 (in `{{ "ten" }} greaterThan 9`).',
  ],
  [
    { left: 0, op: 'olderThan', right: '1 month' },
    '"1 month" has no fixed length; give it in days or weeks (in `0 olderThan 1 month`).',
  ],
])('%j fails with its values named', (rule, message) => {
  expect(messageThrownBy(() => holds(rule))).toBe(message);
});

test('dates are ordered by time, however they are written', () => {
  const isLater = (left, right) =>
    holds({ left: '{{ left }}', op: 'greaterThan', right: '{{ right }}' }, { left, right });
  expect(isLater('05.03.2027', '06.04.2026')).toBe(true);
  expect(isLater('20260305', '2026-04-01')).toBe(false);
  expect(isLater('01/02/2027', '12/31/2026')).toBe(true);
  expect(isLater('/Date(1772717400000)/', '2026-03-01')).toBe(true);
  expect(messageThrownBy(() => isLater('01/02/2027', '2027-01-15'))).toContain('give its format');
  expect(holds({ left: 20260305, op: 'equals', right: '5 March 2026', as: 'date' }, {})).toBe(true);
});
