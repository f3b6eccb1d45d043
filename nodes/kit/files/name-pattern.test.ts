import { expect, test } from 'vitest';
import { matchesName } from './name-pattern';

test.each([
  ['*.pdf', 'Order 7.PDF', true],
  ['*.pdf', 'order.pdf.exe', false],
  ['scan-??.*', 'scan-01.png', true],
  ['scan-??.*', 'scan-1.png', false],
  ['a (1).csv', 'a (1).csv', true],
  ['cafe\u0301*', 'café', true],
  [`${'*a'.repeat(100)}b`, 'a'.repeat(255), false],
])('%s against %s is %s', (pattern, name, expected) => {
  expect(matchesName(pattern, name)).toBe(expected);
});
