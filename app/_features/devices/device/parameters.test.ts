import { expect, test } from 'vitest';
import { LongNumber } from '@/lib/long-number';
import { propertiesOf } from '@/lib/schema-properties';
import { readParameter, specOf } from './parameters';

const property = (schema, required = []) => propertiesOf({ properties: { it: schema }, required })[0];

test.for([
  [{ type: 'string' }, '007', '007'],
  [{ type: ['integer', 'null'] }, '0', 0],
  [{ type: 'integer' }, '9007199254740993', new LongNumber('9007199254740993')],
  [
    { type: 'array', items: { type: 'integer' } },
    '0x10, 9007199254740993',
    [16, new LongNumber('9007199254740993')],
  ],
  [{ type: 'number' }, '', undefined],
  [{ enum: [1, '1'] }, '"1"', '1'],
  [{ type: 'boolean' }, '', undefined],
  [{ type: 'boolean', default: true }, '', false],
  [{ type: 'array', items: { type: 'integer' } }, '1, 2,', [1, 2]],
  [{ type: 'array', items: { type: 'string' } }, '01,b', ['01', 'b']],
  [{ type: 'object' }, '{"a": 1}', { a: 1 }],
])('for %j, the text %j gives %j', ([schema, text, value]) => {
  expect(readParameter(property(schema), text)).toEqual(value);
});

test('a default comes back as it went in', () => {
  for (const schema of [
    { type: 'string', default: 'a' },
    { enum: ['a', 'b'], default: 'b' },
    { type: 'array', items: { type: 'number' }, default: [1, 2] },
    { default: { a: [] } },
  ])
    expect(readParameter(property(schema), specOf(property(schema)).initial)).toEqual(schema.default);
});

test('only a boolean that always has a value is a checkbox', () => {
  expect(specOf(property({ type: 'boolean' }, ['it'])).kind).toBe('checkbox');
  expect(specOf(property({ type: 'boolean' })).kind).toBe('select');
});
