import { expect, test } from 'vitest';
import { evaluatorOf } from '@/testing/expressions';
import { formPairs } from './form-pairs';

const evaluate = evaluatorOf({ list: ['a&b', 2], none: [], page: { size: 5, by: ['x'] }, key: 'k y' });
const LIST_AS_JSON = encodeURIComponent('["a&b",2]');

test.for([
  ['?id={{ list }}', '?id=a%26b&id=2'],
  ['?a=1&id[]={{ list }}&z=9#top', '?a=1&id%5B%5D=a%26b&id%5B%5D=2&z=9#top'],
  ['?{{ key }}={{ list }}{{ if true }}&z={{ list }}{{ end }}', '?k%20y=a%26b&k%20y=2&z=a%26b&z=2'],
  ['?page={{ page }}', '?page%5Bsize%5D=5&page%5Bby%5D%5B%5D=x'],
  ['?a=1&{{ page }}', '?a=1&size=5&by=x'],
  ['?id={{ none }}&z=9', '?id=&z=9'],
  ['?id={{ toJson(list) }}', `?id=${LIST_AS_JSON}`],
  ['?q=in:{{ list }}', `?q=in:${LIST_AS_JSON}`],
  ['?q={{ list }}.first', `?q=${LIST_AS_JSON}.first`],
  ['/id={{ list }}', `/id=${LIST_AS_JSON}`],
  ['#?id={{ list }}', `#?id=${LIST_AS_JSON}`],
])('in a URL, %s is %s', ([template, text]) => {
  expect(evaluate.text(`http://h${template}`, 'url')).toBe(`http://h${text}`);
});

test('a form that is written as text may end in a line break', () => {
  expect(evaluate.text('id={{ list }}\n', 'form')).toBe('id=a%26b&id=2\n');
});

test('a list of objects is numbered, also under a name that ends in []', () => {
  expect(formPairs({ 'lines[]': [{ sku: 'A', note: null }, [1]] })).toEqual([
    ['lines[0][sku]', 'A'],
    ['lines[0][note]', ''],
    ['lines[1][]', '1'],
  ]);
});

test('a name that a server would read as another is refused', () => {
  expect(() => formPairs({ user: { 'a][admin': 1 } })).toThrow('"a][admin" cannot go inside user[…]');
});

test('a long name over a long list is refused before it is written out', () => {
  expect(() => formPairs({ ['a'.repeat(100_000)]: Array(100_000).fill(1) })).toThrow('limit of 25 MB');
});
