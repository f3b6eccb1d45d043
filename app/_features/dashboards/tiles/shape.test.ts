import { expect, test } from 'vitest';
import { labellingFor } from '@/app/_ui/charts/labelling';
import { readNumber } from '@/lib/long-number';
import { chartOf, figureOf, writersFor } from './shape';

const ofSql = (columns, ...rows) => ({ columns, rows, isCut: false, unit: null, interval: null });

test('a number is the first of the only row, and an average that came as text is one', () => {
  expect(figureOf(ofSql(['dock', 'n'], ['North', 7]))).toEqual({ text: '7' });
  expect(figureOf(ofSql(['avg'], ['12.3333333333333333']))).toEqual({ text: (12.33).toLocaleString() });
  expect(figureOf(ofSql(['gtin'], ['00614141123452']))).toEqual({ text: '00614141123452' });
  expect(figureOf(ofSql(['sum'], [null]))).toEqual({ text: '–' });
  expect(figureOf(ofSql(['n'], [1], [2]))).toEqual({
    fault: 'A number needs one row, and this query gives 2.',
  });
});

test('the rows of a GROUP BY over two columns become a series for each name', () => {
  const rows = [
    ['North', 'open', 1],
    ['North', 'done', 2],
    ['South', 'open', 3],
  ];
  expect(chartOf(ofSql(['dock', 'state', 'n'], ...rows))).toMatchObject({
    series: [{ name: 'done' }, { name: 'open' }],
    points: [
      { label: 'North', values: [2, 1] },
      { label: 'South', values: [null, 3] },
    ],
  });
});

test('docks that are numbered become series too, and are not drawn as figures', () => {
  const result = ofSql(['shift', 'dock', 'n'], ['Early', 1, 40], ['Early', 2, 50], ['Late', 2, 60]);
  expect(chartOf(result)).toMatchObject({
    series: [{ name: '1' }, { name: '2' }],
    points: [{ values: [40, 50] }, { values: [null, 60] }],
  });
});

test('rows that would hide each other are not drawn', () => {
  const result = ofSql(['dock', 'state', 'n'], ['North', 'open', 1], ['North', 'open', 2]);
  expect(chartOf(result).fault).toMatch(/same label and name/);
});

test.each([String, readNumber])('a long amount keeps its cents: %#', (read) => {
  const amount = read('99999999999999.99');
  const result = ofSql(['sum'], [amount]);
  expect(figureOf(result).text.replace(/\D/g, '')).toBe('9999999999999999');
  expect(writersFor(result)[0](amount)).toBe(figureOf(result).text);
});

test('a year labels its bar, and a date stays on its day in any zone', () => {
  const { points } = chartOf(ofSql(['when', 'n'], [2026, 1], ['2026-03-01', 2]));
  expect(points.map(({ label }) => label)).toEqual([
    '2026',
    new Date(2026, 2, 1).toLocaleDateString(undefined, { month: 'short', day: 'numeric' }),
  ]);
});

test('a result without numbers says what a chart needs', () => {
  expect(chartOf(ofSql(['a', 'b'], ['x', 'y'])).fault).toMatch(/columns of numbers/);
});

test.each([
  ['names', 10, (n) => `Dock ${n}`, { every: 1, thinsWhenNarrow: false }],
  ['names', 40, (n) => `Dock ${n}`, { every: 5, thinsWhenNarrow: true }],
  ['days', 10, (n) => `2026-03-${10 + n}`, { every: 2, thinsWhenNarrow: true }],
  ['numbers', 4, (n) => n, { every: 1, thinsWhenNarrow: false }],
])(
  'a chart of %s with %i bars leaves out only the labels that it must',
  (_kind, count, labelOf, expected) => {
    const rows = Array.from({ length: count }, (_, n) => [labelOf(n), 1]);
    expect(labellingFor(chartOf(ofSql(['label', 'n'], ...rows)).points)).toEqual(expected);
  },
);
