import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LongNumber, readNumber } from '@/lib/long-number';
import { parseJson } from './parse-json';

test.each([
  '7300000000000000123',
  '-9007199254740993',
  '{"amount":99999999999999.99}',
  '[0.1,0.10000000000000001,1e400,1e-400,1.2345678901234567891e5]',
  '{"text":"7300000000000000123","rawJSON":"1"}',
])('%s is written out as it came in', (text) => {
  expect(JSON.stringify(parseJson(text, 'It'))).toBe(text);
});

test('a number that a double holds is a plain one', () => {
  const property = fc.property(fc.double({ min: -9e15, max: 9e15, noNaN: true }), (number) => {
    expect(parseJson(`[${number}]`, 'It')).toEqual([number + 0]);
  });
  fc.assert(property, { seed: 20270102 });
  expect(parseJson('[19.500000000000000000, 1E+300, 9007199254740991]', 'It')).toEqual([
    19.5,
    1e300,
    2 ** 53 - 1,
  ]);
});

test.each([
  ['+007300000000000000123', '7300000000000000123'],
  ['7300000000000000123.00', '7300000000000000123'],
  ['-.12345678901234567890', '-0.1234567890123456789'],
  ['7300000000000000000', '7300000000000000000'],
])('%s is the long number %s', (text, digits) => {
  expect(readNumber(text)).toStrictEqual(new LongNumber(digits));
});
