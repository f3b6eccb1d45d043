import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readJson } from '@/formats/parse-json';
import { evaluatorOf, messageThrownBy, valueOfExpression } from '@/testing/expressions';

const input = readJson(`{
  "price": "19.50", "limit": "100", "german": "19,50", "name": "dock", "qty": 3, "blank": "",
  "id": 7300000000000000123, "amount": 99999999999999.99, "sensor": 23.100000381469727,
  "lines": [{ "net": 0.1 }, { "net": "0.2" }, { "length": 7 }], "emoji": "a😀"
}`);

const written = (expression) => JSON.stringify(valueOfExpression(expression, input));
const failure = (expression) =>
  messageThrownBy(() => valueOfExpression(expression, input)).replace(/ \(line 1, .*\)/, '');

describe('arithmetic is decimal', () => {
  test.each([
    ['floor(19.99 * 100)', '1999'],
    ['ceil(1.1 * 100)', '110'],
    ['toInt(4.35 * 100)', '435'],
    ['3 * 1.1', '3.3'],
    ['0.1 + 0.2 == 0.3', 'true'],
    ['1 - 0.9', '0.1'],
    ['0.3 / 0.1', '3'],
    ['0.3 % 0.1', '0'],
    ['-7.5 % 2', '-1.5'],
    ['1.1 ** 2', '1.21'],
    ['0.1 ** -2', '100'],
    ['sqrt(0.0841)', '0.29'],
    ['sum([0.1, "0.2"])', '0.3'],
    ['avg([0.1, 0.2])', '0.15'],
    ['round(1.005 * 1000 / 1000, 2)', '1.01'],
    ['round(8.345 * 3, 2)', '25.04'],
    ['1.1 | math.times 3 | math.plus 0.1 | math.minus 0.2', '3.2'],
  ])('%s is %s', (expression, value) => expect(written(expression)).toBe(value));

  test.each([
    ['1 / 3', '0.3333333333333333'],
    ['1 / 49 * 49', '1'],
    ['1 / 3 + 2 / 3', '1'],
    ['10 / 3 * 3 - 10', '0'],
    ['floor(100 / 1.19 * 1.19)', '100'],
    ['1.05 ** 30', '4.321942375150662'],
    ['2 ** 0.5', '1.4142135623730951'],
    ['sensor * 1.8 + 32', '73.58000068664552'],
    ['sum([sensor, 123456.78])', '123479.88000038147'],
    ['id / 7', '1042857142857142874.714286'],
  ])('where a fraction does not end, %s is %s', (expression, value) =>
    expect(written(expression)).toBe(value),
  );

  test('it agrees with whole cents', () => {
    const cents = fc.oneof(...[4n, 8n, 13n, 18n].map((digits) => fc.bigInt(-(10n ** digits), 10n ** digits)));
    const property = fc.property(cents, cents, (a, b) => {
      const given = readJson(`{ "a": ${a}e-2, "b": ${b}e-2 }`);
      const results = valueOfExpression('[(a + b) * 100, (a - b) * 100, a * b * 10000, a < b]', given);
      expect(
        evaluatorOf({ results }).value(`{{ results == ["${a + b}", "${a - b}", "${a * b}", ${a < b}] }}`),
      ).toBe(true);
    });
    fc.assert(property, { seed: 20270102, numRuns: 1_000 });
  });
});

test.each([
  ['9007199254740993 + 1', '9007199254740994'],
  ['9007199254740991 + 2', '9007199254740993'],
  ['94906267 * 94906267', '9007199515875289'],
  ['2 ** 100', '1267650600228229401496703205376'],
  [
    '[id, -id, abs(-id), id % 97, id / 10]',
    '[7300000000000000123,-7300000000000000123,7300000000000000123,84,730000000000000012.3]',
  ],
  ['[amount, amount + 0.01, amount - 0.01]', '[99999999999999.99,100000000000000,99999999999999.98]'],
  ['99999999999999.98 + 0.01', '99999999999999.99'],
  [
    '[round(amount, 2), floor(amount), round(id, -2)]',
    '[99999999999999.99,99999999999999,7300000000000000100]',
  ],
  [
    '[sum([amount, amount]), avg([id, id + 2]), max(id, id - 1)]',
    '[199999999999999.98,7300000000000000124,7300000000000000123]',
  ],
  ['toNumber("07300000000000000123")', '7300000000000000123'],
  ['fromJson("[12345678901234567890]")', '[12345678901234567890]'],
  ['[id == "7300000000000000123", id == id + 1, id + 1 > id, id in [1, id]]', '[true,false,true,true]'],
  ['sortDesc([id, id + 1, 5])', '[7300000000000000124,7300000000000000123,5]'],
  ['len(unique([id, id + 1, id, toString(id)]))', '3'],
  ['[typeOf(id), isNumber(id), isObject(id), isEmpty(id), id.text]', '["number",true,false,false,null]'],
  ['{"7300000000000000123": "found"}[id]', '"found"'],
  ['"No. " + id', '"No. 7300000000000000123"'],
])('no digit is lost: %s is %s', (expression, value) => expect(written(expression)).toBe(value));

describe('numeric text', () => {
  test.each([
    ['price + 5', '24.5'],
    ['qty + price + limit', '122.5'],
    ['trim(price) + 5', '24.5'],
    ['toNumber(price) + toNumber(limit)', '119.5'],
    [
      '[price > limit, "19.50" > "100", "b" > "a", price == "19.5", price == 19.5]',
      '[false,false,true,false,true]',
    ],
    ['price + "" + limit', '"19.50100"'],
    ['"00" + qty + qty', '"0033"'],
    ['(qty > 0 ? "1" : "0") + qty', '"13"'],
    ['padLeft(qty, 2, "0") + toString(qty) + limit', '"033100"'],
    ['formatDate("2026-03-05", "YYYYMMDD") + qty', '"202603053"'],
    ['[name + qty, name + price, blank + price]', '["dock3","dock19.50","19.50"]'],
  ])('%s is %s', (expression, value) => expect(written(expression)).toBe(value));

  test('is neither added to nor joined with more of its kind', () => {
    expect(failure('price + limit')).toBe(
      'Cannot tell whether to add or join the texts "19.50" and "100". To add, write toNumber(price) + toNumber(limit). To join, write price + "" + limit.',
    );
    expect(failure('german + 5')).toContain('Cannot tell whether to add or join "19,50" and 5.');
  });

  test('is still ordered as text by a rule that asks for text', () => {
    const rule = { left: '{{ price }}', op: 'greaterThan', right: '{{ limit }}' };
    expect([rule, { ...rule, as: 'text' }].map((each) => evaluatorOf(input).holds(each))).toEqual([
      false,
      true,
    ]);
  });
});

test.each([
  ['"2026-03-01T09:00:00+02:00" < "2026-03-01T08:00:00Z"', 'true'],
  ['"25.03.2027" < "01.04.2027"', 'true'],
])('dates are ordered by time: %s', (expression, value) => expect(written(expression)).toBe(value));

test('a list and a text have a length, and an object only its own', () => {
  expect(written('[lines.length, emoji.length, lines[2].length, lines[0].length]')).toBe('[3,2,7,null]');
  expect(written('[get($input, "lines.length"), get($input, "emoji.length")]')).toBe('[3,2]');
});

test.each([
  ['qty * cost', 'Cannot calculate, because cost is nil.'],
  ['lines[0].tax + qty', 'Cannot calculate, because lines[0].tax is nil.'],
  ['-cost', 'Cannot calculate, because cost is nil.'],
  ['qty > cost', 'Cannot compare, because cost is nil.'],
  ['round(cost, 2)', 'Cannot use round(), because cost is nil.'],
  ['sum(rows)', 'Cannot use sum(), because rows is nil.'],
  ['sum(pluck(lines, "net"))', 'Item 2 is nil, which is not a number.'],
  ['qty / (0.1 - 0.1)', 'Cannot divide by zero.'],
  ['1e999999999 % 7', '1e999999999 has too many digits to compute with.'],
  ['1e308 * 10', 'The result is too large.'],
])('%s fails and names the cause', (expression, message) => expect(failure(expression)).toBe(message));
