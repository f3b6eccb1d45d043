import { expect, test } from 'vitest';
import { divide, wholeQuarters } from './periods';

const range = (from, to) => ({ from: new Date(from), to: new Date(to) });
const hoursOf = (periods) => periods.map(({ from, to }) => (to - from) / 3_600_000);

test.each([
  ['Europe/Berlin', '2025-03-29T00:00+01:00', '2025-04-01T00:00+02:00', [24, 23, 24]],
  ['Europe/Berlin', '2025-10-25T00:00+02:00', '2025-10-28T00:00+01:00', [24, 25, 24]],
  ['Australia/Lord_Howe', '2025-04-05T00:00+11:00', '2025-04-08T00:00+10:30', [24, 24.5, 24]],
  // Here the clocks skip midnight, and then show it twice.
  ['America/Havana', '2025-03-08T00:00-05:00', '2025-03-11T00:00-04:00', [24, 23, 24]],
  ['America/Havana', '2025-11-01T00:00-04:00', '2025-11-04T00:00-05:00', [24, 25, 24]],
  ['Asia/Kathmandu', '2025-01-01T00:00Z', '2025-01-03T00:00Z', [18.25, 24, 5.75]],
])('days in %s from %s have the hours that its clocks give them', (zone, from, to, hours) => {
  expect(hoursOf(divide(range(from, to), 'day', zone))).toEqual(hours);
});

test.each([
  ['Europe/Berlin', '2025-10-26T01:00+02:00', '2025-10-26T04:00+01:00', [1, 1, 1, 1]],
  ['Australia/Lord_Howe', '2025-04-06T00:00+11:00', '2025-04-06T03:00+10:30', [1, 1.5, 1]],
  ['Australia/Lord_Howe', '2025-10-05T00:00+10:30', '2025-10-05T04:00+11:00', [1, 1.5, 1]],
])('hours in %s from %s begin on the hour through a change of the clocks', (zone, from, to, hours) => {
  expect(hoursOf(divide(range(from, to), 'hour', zone))).toEqual(hours);
});

test('a range is widened to whole quarters of an hour', () => {
  expect(wholeQuarters(range('2025-01-01T10:14Z', '2025-01-01T10:16Z'))).toEqual(
    range('2025-01-01T10:00Z', '2025-01-01T10:30Z'),
  );
});

test('a range that cannot be divided is refused, with the reason', () => {
  const year = range('2025-01-01', '2026-01-01');
  expect(() => divide(year, 'day', 'Mars/Olympus')).toThrow('"timeZone" must name a time zone');
  expect(() => divide(year, 'hour', 'UTC')).toThrow('more than the limit of 1,000 intervals');
  expect(() => wholeQuarters(range('2026-01-01', '2025-01-01'))).toThrow('"from" must be before "to".');
  expect(() => wholeQuarters(range('1969-01-01', '2025-01-01'))).toThrow('in the years 2000 to 2999');
});
