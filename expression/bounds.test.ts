import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readJson } from '@/formats/parse-json';
import { StepError } from '@/model/errors';
import { evaluatorOf, valueOfExpression } from '@/testing/expressions';
import { FUNCTION_GROUPS } from './functions/catalog';
import { ExpressionError } from './syntax/errors';
import { parseTemplate } from './syntax/template';
import { equals } from './values/values';

const many = Array.from({ length: 100_000 }, (_, index) => index);
const input = {
  many,
  some: many.slice(0, 1_000),
  tooMany: [...many, 0],
  blanks: many.map(() => ({})),
  wide: Object.fromEntries(many.map((index) => [`k${index}`, index])),
  long: 'a'.repeat(4_000_000),
  digits: '0'.repeat(4_000_000),
};

test.each([
  ['brackets', `${'('.repeat(20_000)}1`, 'nests deeper than 100 levels'],
  ['signs', `${'-'.repeat(20_000)}1`, 'nests deeper than 100 levels'],
  ['pipe arguments', `${'1|max('.repeat(20_000)}1`, 'nests deeper than 100 levels'],
  ['a chain', `${'1+'.repeat(20_000)}1`, 'More than 1000 operations are chained'],
  ['a list that doubles', 'reduce(some, [#acc, #acc], 0)', 'larger than the limit of 25 MB'],
  ['text that doubles', 'reduce(some, #acc + #acc, "a")', 'larger than the limit of 25 MB'],
  ['a list that deepens', 'reduce(some, [#acc], 0)', 'nests deeper than the limit of 400 levels'],
  ['padding', 'padLeft("", 1e12, "a")', 'larger than the limit of 25 MB'],
  ['a long separator', 'join(many, long)', 'larger than the limit of 25 MB'],
  ['a long list', 'sum(tooMany)', 'A list of 100,001 items is over the limit of 100,000'],
  ['a search in a loop', 'filter(many, # in many)', 'limit of 20,000,000 operations'],
  ['large group keys', 'groupBy(many, [long])', 'limit of 20,000,000 operations'],
  ['large sort keys', 'sortBy(many, long)', 'limit of 20,000,000 operations'],
  ['large field names', 'count(many, has(wide, [long]))', 'limit of 20,000,000 operations'],
  [
    'a slow text search',
    'contains(long, substring(long, 0, 1e5) + "b" + substring(long, 0, 1e5))',
    'operations',
  ],
])('%s is refused with the limit named', (_, expression, limit) => {
  expect(() => valueOfExpression(expression, input)).toThrow(limit);
});

// Each would take hours if its cost were the product of its arguments' sizes.
test.each([
  ['wide in blanks', false],
  ['digits in many', false],
  ['count(many, isEmpty(wide))', 0],
  ['len(pluck(blanks, replaceAll(substring(long, 0, 1e5), "a", "a.")))', 100_000],
  ['matches(substring(long, 0, 5000) + "!", "^(a+)+$")', false],
])('%s ends', (expression, value) => {
  expect(valueOfExpression(expression, input)).toBe(value);
});

const SEEDED = { seed: 20_260_301, numRuns: 3_000 };

test('any text parses or gives an error with a place in it', () => {
  const piece = fc.oneof(
    fc.constantFrom(
      ...'{{ }} { } [ ] ( ) " \' \\ if else end | . ?. ?? ? : , + - ** in # $node a 1 1e \n'.split(' '),
      ' ',
    ),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const text = fc.tuple(
    fc.constantFrom('', '{{ '),
    fc.array(piece, { maxLength: 12 }),
    fc.constantFrom('', ' }}'),
  );
  const property = fc.property(
    text.map((parts) => parts.flat().join('')),
    (source) => {
      try {
        parseTemplate(source);
      } catch (error) {
        expect(error).toBeInstanceOf(ExpressionError);
        expect(error.span.start).toBeLessThanOrEqual(source.length);
        expect(error.message).toContain(`line ${error.position.line}, column ${error.position.column}`);
      }
    },
  );
  fc.assert(property, SEEDED);
});

test('evaluation gives plain JSON or fails its step, whatever it is given', () => {
  const leaf = fc.constantFrom(
    ...[
      '0',
      '1',
      '-1',
      '0.5',
      '1e308',
      '-1e308',
      '5e-324',
      '9007199254740993',
      '8e15',
      'nil',
      'true',
      '$input',
    ],
    ...[
      '""',
      '"7"',
      '"a.b"',
      '"(["',
      '"\\ud800"',
      '"2026-03-01"',
      '"6h"',
      '"days"',
      '"years"',
      '"yyyy"',
      '"30"',
    ],
    ...['"Asia/Tokyo"', '[]', '[1, 1e308]', '[nil, "a"]', '{}', '{days: 1e308}', '{__proto__: 1}'],
  );
  const operator = fc.constantFrom(...'+ - * / % ** == < >= in ?? && ||'.split(' '));
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 2 },
      leaf,
      fc.tuple(tie('expression'), operator, tie('expression')).map((parts) => `(${parts.join(' ')})`),
      fc.tuple(tie('expression'), tie('expression')).map(([object, key]) => `(${object})[${key}]`),
      { weight: 6, arbitrary: tie('call') },
    ),
    call: fc
      .constantFrom(...Object.values(FUNCTION_GROUPS).flat())
      .chain(({ names, minArguments, maxArguments }) =>
        fc
          .array(fc.oneof(leaf, leaf, tie('expression')), {
            minLength: minArguments,
            maxLength: Math.min(maxArguments, 4),
          })
          .map(([first, ...rest]) => (first ? `((${first}) | ${names[0]}(${rest}))` : `${names[0]}()`)),
      ),
  }));
  let values = 0;
  const property = fc.property(expression, fc.jsonValue({ maxDepth: 2 }), (source, given) => {
    let value: unknown;
    try {
      value = evaluatorOf(JSON.parse(JSON.stringify(given))).value(`{{ ${source} }}`);
    } catch (error) {
      return void expect(error).toBeInstanceOf(StepError);
    }
    values += 1;
    expect(JSON.stringify(readJson(JSON.stringify(value)))).toBe(JSON.stringify(value));
    expect(equals(readJson(JSON.stringify(value)), value)).toBe(true);
  });
  fc.assert(property, SEEDED);
  expect(values).toBeGreaterThan(SEEDED.numRuns / 4);
});
