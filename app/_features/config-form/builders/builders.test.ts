import { expect, test } from 'vitest';
import { readNumber } from '@/lib/long-number';
import { cronInWords } from '@/nodes/core/triggers/cron-words';
import { comparedAs, operatorsFor, withBraces, withoutBraces } from '../controls/rule-model';
import { cronOf, planOf } from './cron-plan';

test.each([
  ['0 9 * * 1-5', 'At 09:00, on Monday to Friday'],
  ['*/15 * * * *', 'Every 15 minutes'],
  ['30 6,18 * * *', 'At 06:30 and 18:30, every day'],
  ['*/10 * * * * *', 'Every 10 seconds'],
  ['0 0 1 JAN 7', 'At 00:00, on day 1 of the month and also on Sunday, in January'],
])('%s in words', (cron, words) => {
  expect(cronInWords(cron)).toBe(words);
});

test('a plan gives back its cron expression, and one that no plan gives has none', () => {
  for (const cron of ['*/5 * * * *', '10 * * * *', '0 9 * * *', '0 9 * * 1,3', '0 9 15 * *'])
    expect(cronOf(planOf(cron))).toBe(cron);
  expect(planOf('0 9 1 * 1')).toBeUndefined();
});

test('operators fit the type of the sample', () => {
  const fitting = (value) => operatorsFor(comparedAs(value)).fitting;
  expect(fitting('2026-03-01')).toContain('olderThan');
  expect(fitting(5)).not.toContain('startsWith');
  expect(fitting(readNumber('12345678901234567890'))).toEqual(fitting(5));
  expect(fitting(true)[0]).toBe('isTrue');
});

test('only a lone block is edited without its braces', () => {
  expect(withoutBraces(withBraces('qty + 1'))).toBe('qty + 1');
  expect(withoutBraces('{{ a }} {{ b }}')).toBeUndefined();
});
