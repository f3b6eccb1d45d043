import { expect, test } from 'vitest';
import { readDate, readTime } from './dates';

test.each(
  Object.entries({
    '2026-03-05': [
      '20260305',
      '2026/3/5',
      '5.3.2026',
      '05. 03. 26',
      '05MAR2026',
      'Thursday, March 5th, 2026',
      '46086',
    ],
    '2026-03-05T14:30:00': [
      '20260305143000',
      '202603051430',
      '20260305T143000',
      '05.03.2026, 14:30',
      'Mar  5 2026  2:30PM',
      '5 March 2026 at 2:30\u202fp.m.',
    ],
    '2026-03-05T14:30:00.1234567': ['2026-03-05T14:30:00.1234567', '20260305143000.1234567'],
    '2026-03-05T13:30:00Z': [
      '/Date(1772717400000)/',
      '\\/Date(1772717400000)\\/',
      'Thu, 05 Mar 2026 13:30:00 GMT',
    ],
    '2026-03-05T14:30:00+01:00': [
      '/Date(1772717400000+0100)/',
      '2026-03-05 14:30:00+01',
      '20260305143000+0100',
      '5.3.2026 2:30:00 PM +01:00',
      'Thu Mar 05 2026 14:30:00 GMT+0100 (Central European Standard Time)',
    ],
    '0001-01-01T00:00:00Z': ['/Date(-62135596800000)/'],
    '9999-12-31': ['99991231'],
  }).flatMap(([date, forms]) => forms.map((form) => [form, date])),
)('%s is %s, whichever of day and month comes first', (form, date) => {
  expect([readDate(form, 'dmy'), readDate(form, 'mdy')]).toEqual([date, date]);
});

test.each([
  '00000000',
  '20260229',
  '20261301',
  '20260305250000',
  '2026030514',
  '5 Mai 2026',
  '5.3.2026 13:00 AM',
  '5.3.2026 14:30 CST',
  '2026-03-05T14:30+25:00',
  '/Date(999999999999999)/',
  '',
])('%j is no date', (text) => {
  expect(readDate(text, 'dmy')).toBeUndefined();
});

test.each(['14:30', '2:30 PM', '143000', 'PT14H30M00S'])('%s is a time of day', (text) => {
  expect(readTime(text)).toBe('14:30:00');
});
