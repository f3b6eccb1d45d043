import { expect, test } from 'vitest';
import { NOW, valueOfExpression } from '@/testing/expressions';

const input = { t: '2026-03-01T08:30:05Z', berlin: 'Europe/Berlin' };

test.each([
  ['now()', NOW],
  ['now(berlin)', '2026-03-01T09:00:00.000+01:00'],
  ['parseDate(1772352000)', NOW],
  ['parseDate("1772352000000")', NOW],
  ['parseDate("2026-03-01 08:00")', NOW],
  ['parseDate("Sun, 01 Mar 2026 09:00:00 +0100")', NOW],
  ['parseDate("2026-03-01T09:00", "Europe/Berlin")', NOW],
  ['parseDate("2026-03-01T08:00:00.000999Z")', NOW],
  ['parseDate("3/1/2026 8:00 AM", "M/d/yyyy h:mm a")', NOW],
  ['parseDate("20260301T080000Z", "YYYYMMDDTHHmmssZ")', NOW],
  ['parseDate(20260301, "yyyyMMdd")', '2026-03-01T00:00:00.000Z'],
  ['formatDate(t, "yyyy-MM-dd HH:mm:ss")', '2026-03-01 08:30:05'],
  ['formatDate(t, "YYYY-MM-DDTHH:mmZ", berlin)', '2026-03-01T09:30+01:00'],
  ['formatDate(t, berlin, "dd/MM/yy")', '01/03/26'],
  ['formatDate(t, berlin)', '2026-03-01T09:30:05.000+01:00'],
  ['formatDate(t, "dddd, MMMM D [at] h A", "America/New_York")', 'Sunday, March 1 at 3 AM'],
  [`formatDate(t, "EEE 'week' W", "+05:30")`, 'Sun week 9'],
  ['formatDate(t, "%d.%m.%Y %H:%M")', '01.03.2026 08:30'],
  ['formatDate("2026-03-01", "DD MMM", "America/Los_Angeles")', '01 Mar'],
  ['addTime(now(), "1h 30m")', '2026-03-01T09:30:00.000Z'],
  ['addTime(now(), "-1d")', '2026-02-28T08:00:00.000Z'],
  ['addTime(now(), "days", "2")', '2026-03-03T08:00:00.000Z'],
  ['addTime(now(), {months: 1, hour: -1})', '2026-04-01T07:00:00.000Z'],
  ['addTime("2026-03-28T11:00Z", 1, "day", berlin)', '2026-03-29T10:00:00.000Z'],
  ['addTime("2026-03-28T11:00Z", "24h", berlin)', '2026-03-29T11:00:00.000Z'],
  ['timeBetween(now(), t)', 1805],
  ['timeBetween("2026-03-03", "2026-03-01", "day")', -2],
  ['timeBetween("2026-01-15", "2026-03-15", "months")', 2],
])('%s gives %j', (expression, value) => {
  expect(valueOfExpression(expression, input)).toBe(value);
});

test.each([
  ['parseDate("01/02/2026")', '"01/02/2026" is not a date; write it like 2026-03-01T08:30:00Z'],
  ['parseDate("31.02.2026", "DD.MM.YYYY")', '"31.02.2026" is not a date in the format "DD.MM.YYYY"'],
  ['parseDate("x", "YYYY-mm-DD HH:mm")', 'has a part twice; "MM" is the month and "mm" the minute'],
  ['formatDate(t, "D at H")', '"t" means nothing in the date format "D at H"; put plain text in [brackets]'],
  ['formatDate(t, "H", "local")', '"local" is not a time zone'],
  ['formatDate(t, "Europe/Berlim")', '"Europe/Berlim" is not a time zone'],
  ['formatDate(nil)', 'nil is not a date'],
  ['addTime(t, 5)', 'nil is not a unit of time'],
  ['addTime(t, "soon")', '"soon" is not a length of time'],
  ['addTime(t, 1e9, "years")', 'The date is outside the years 0 to 9999'],
])('%s is refused', (expression, message) => {
  expect(() => valueOfExpression(expression, input)).toThrow(message);
});
