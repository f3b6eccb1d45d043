import fc from 'fast-check';
import { FixedOffsetZone } from 'luxon';
import { expect, test } from 'vitest';
import { isoInstant } from './instants';

test('the quick reading of a date agrees with Luxon, on dates that do not exist too', () => {
  const two = (max) => fc.integer({ min: 0, max }).map((n) => String(n).padStart(2, '0'));
  const ending = fc.constantFrom('', 'Z', ':59.5Z', ':60', ':00.123456+05:30', '-08:00');
  const property = fc.property(
    two(30),
    two(13),
    two(32),
    two(25),
    two(60),
    ending,
    (year, month, day, hour, minute, end) => {
      for (const text of [`20${year}-${month}-${day}`, `20${year}-${month}-${day}T${hour}:${minute}${end}`]) {
        expect(isoInstant(text)).toBe(isoInstant(text, FixedOffsetZone.utcInstance));
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2_000 });
});
