import { expect, test } from 'vitest';
import { csvLines } from './write';

const ROW = ['=1+1', -2, '-2,5', '', 'a;=1', 'say "hi"'];

test('text never begins like a formula, and figures stay as they are', () => {
  expect(csvLines([ROW], {})).toBe(`'=1+1,-2,"-2,5",,"a;=1","say ""hi"""\r\n`);
});

test('for any locale, no part that a semicolon could split off is a formula either', () => {
  expect(csvLines([ROW], { forAnyLocale: true })).toBe(`"'=1+1",-2,"-2,5","","a;'=1","say ""hi"""\r\n`);
});
