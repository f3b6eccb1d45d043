import { expect, test } from 'vitest';
import { withUnits } from './durations';

test.each([
  ['must be at most 600.', 'seconds', 'must be at most 10 minutes.'],
  ['must be at least 1.', 'seconds', 'must be at least 1 second.'],
  ['must be at least 0.', 'seconds', 'must be at least 0 seconds.'],
  ['must be at least 100.', 'milliseconds', 'must be at least 100 milliseconds.'],
  ['must be at most 30000.', 'milliseconds', 'must be at most 30 seconds.'],
  ['must be a number from 1 to 31622400.', 'seconds', 'must be a number from 1 second to 366 days.'],
  ['must be a whole number, not 1.5.', 'seconds', 'must be a whole number, not 1.5.'],
] as const)('a length of time that "%s" in %s reads "%s"', (fault, base, shown) => {
  expect(withUnits(fault, base)).toBe(shown);
});
