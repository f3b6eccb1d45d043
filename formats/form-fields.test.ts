import { expect, test } from 'vitest';
import { readNumber } from '@/lib/long-number';
import { checkShape } from '@/model/problem';
import { formFields, readFormValues } from './form-fields';

const read = (field, given) => readFormValues([{ name: 'it', ...field }], { it: given }).it;

test.each([
  ['text', ' 007 ', '007'],
  ['text', '', null],
  ['longText', 'a\r\nb', 'a\nb'],
  ['number', '-1.5', -1.5],
  ['number', 0, 0],
  ['number', '1234567890123456789', readNumber('1234567890123456789')],
  ['boolean', ['true', 'false'], true],
  ['boolean', 'false', false],
  ['boolean', undefined, false],
  ['date', '2028-02-29', '2028-02-29'],
  ['email', 'zoë@example.com', 'zoë@example.com'],
])('a %s field reads %j as %j', (type, given, value) => {
  expect(read({ type }, given)).toEqual(value);
});

test.each([
  [{ type: 'number' }, '1,5', 'it must be a number such as 1200.5, not "1,5".'],
  [{ type: 'number' }, '0x10', 'must be a number'],
  [{ type: 'number' }, '1e999', 'must be a number'],
  [{ type: 'date' }, '2026-02-29', 'must be a date'],
  [{ type: 'email' }, 'a@b', 'must be an address'],
  [{ type: 'choice', options: ['A'] }, 'B', 'has no option "B"'],
  [{ type: 'text' }, { a: 1 }, 'cannot be an object'],
  [{ type: 'text' }, 'x'.repeat(1001), 'at most 1000 characters'],
  [{ type: 'text', required: true, label: 'Dock' }, ' ', 'Dock is required.'],
  [{ type: 'boolean', required: true }, 'false', 'must be ticked'],
  [{ type: 'file', required: true }, [{ id: 'made up' }], 'needs a file'],
])('%j refuses a wrong value', (field, given, message) => {
  expect(() => read(field, given)).toThrow(message);
});

test('0 fills a required field, and a default stands in for a value that is not sent but not for one cleared', () => {
  expect(read({ type: 'number', required: true }, '0')).toBe(0);
  expect(read({ type: 'number', default: 3 }, undefined)).toBe(3);
  expect(read({ type: 'number', default: 3 }, '')).toBe(null);
});

test('a value that no field takes is refused, unless it is empty', () => {
  const fields = [{ name: 'door', type: 'text' }];
  expect(() => readFormValues(fields, { dock: '3' })).toThrow('The form has no field "dock".');
  expect(readFormValues(fields, { dock: '', gate: null })).toEqual({ door: null });
  expect(() => readFormValues(fields, {}, new Map([['door', [{}]]]))).toThrow('door cannot be a file.');
  expect(() => read({ type: 'file' }, 'dent.png')).toThrow('needs a file, sent as multipart/form-data');
});

test('a ticked box is ticked, whether its "false" is sent after it or before', () => {
  for (const sent of [
    ['true', 'false'],
    ['0', '1'],
  ])
    expect(read({ type: 'boolean' }, sent)).toBe(true);
});

test('a refusal names every faulty field', () => {
  const fields = ['a', 'constructor'].map((name) => ({ name, type: 'text', required: true }));
  const details = { field: 'a', fields: { a: 'a is required.', constructor: 'constructor is required.' } };
  expect(() => readFormValues(fields, {})).toThrow(expect.objectContaining({ code: 'BAD_INPUT', details }));
});

test.each([
  [[{ name: 'a', type: 'choice' }], [0, 'options']],
  [[{ name: 'a', type: 'date', default: 'soon' }], [0, 'default']],
  [[{ name: 'a', type: 'file' }], [0, 'type']],
  [['text', 'date'].map((type) => ({ name: 'a', type })), [1, 'name']],
])('%j is no list of fields for a form without uploads', (fields, path) => {
  expect(checkShape(formFields({ uploads: false }), fields)).toMatchObject({ faults: [{ path }] });
});
