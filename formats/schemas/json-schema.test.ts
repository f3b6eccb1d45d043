import { describe, expect, test } from 'vitest';
import { readJson } from '../parse-json';
import { describeFaults } from './faults';
import { compileJsonSchema } from './json-schema';

const said = (schema, value) => describeFaults(compileJsonSchema(schema)(value));

const order = {
  type: 'object',
  required: ['id', 'lines'],
  additionalProperties: false,
  properties: {
    id: { type: 'string', pattern: '^PO-\\d+$' },
    dock: { type: 'string', pattern: '^D\\d$' },
    due: { type: 'string', format: 'date' },
    lines: { type: 'array', minItems: 1, items: { $ref: '#/$defs/line' } },
  },
  $defs: {
    line: {
      type: 'object',
      required: ['sku'],
      properties: { qty: { type: 'integer', minimum: 1 }, price: { multipleOf: 0.01 } },
    },
  },
};

describe('checking a value', () => {
  test.each([
    ['{"type":"integer","minimum":1}', '1234567890123456789', ''],
    ['{"type":"number","multipleOf":0.01}', '99999999999999.99', ''],
    ['{"type":"integer"}', '12345678901234567.5', 'must be a whole number, not 12345678901234567.5'],
    ['{"type":"integer"}', '[1234567890123456789]', 'must be a whole number, not a list of 1'],
    ['{"type":"object"}', '1234567890123456789', 'must be an object, not 1234567890123456789'],
    ['{"maximum":9007199254740992}', '9007199254740993', 'must be at most 9007199254740992'],
    ['{"exclusiveMinimum":99999999999999.98}', '99999999999999.99', ''],
    ['{"maximum":9223372036854775807}', '7', ''],
    ['{"multipleOf":2}', '9007199254740993', 'must be a multiple of 2'],
    ['{"enum":[1234567890123456789]}', '1234567890123456788', 'must be one of "1234567890123456789"'],
    ['{"const":1234567890123456789}', '1234567890123456789', ''],
    ['{"uniqueItems":true}', '[1234567890123456788,1234567890123456789]', ''],
    ['{"type":"string","maxLength":19}', '1234567890123456789', ''],
    ['{"type":"string"}', '99999999999999.99', 'must be text, not 99999999999999.99'],
  ])('%s judges %s by all its digits', (schema, value, fault) => {
    expect(said(readJson(schema), readJson(value))).toBe(fault && `the value ${fault}`);
  });

  test('the fields beside a long number are checked as ever', () => {
    const lines = '[{"sku":"A","qty":9007199254740993},{"sku":"B","qty":"9007199254740993"},{"qty":0}]';
    expect(said(order, readJson(`{"id":"PO-1","lines":${lines}}`))).toBe(
      'lines[1].qty must be a whole number, not "9007199254740993"; lines[2].sku is required; lines[2].qty must be at least 1',
    );
  });

  test('one that fits has no faults', () => {
    expect(said(order, { id: 'PO-1', dock: 'D4', lines: [{ sku: 'A', qty: 2, price: 19.99 }] })).toBe('');
  });

  test('names each field that is wrong', () => {
    const value = { due: '2030-02-30', note: 1, lines: [{ sku: 'A', qty: 0 }, { qty: '2' }] };
    expect(compileJsonSchema(order)(value)).toEqual([
      { field: 'id', message: 'is required' },
      { field: 'note', message: 'is not allowed' },
      { field: 'due', message: 'must be a date such as 2030-01-31' },
      { field: 'lines[0].qty', message: 'must be at least 1' },
      { field: 'lines[1].sku', message: 'is required' },
      { field: 'lines[1].qty', message: 'must be a whole number, not "2"' },
    ]);
  });

  test.each([
    [{ required: ['constructor'] }, {}, 'constructor is required'],
    [{ anyOf: [{ type: 'string' }, { type: 'number' }] }, true, 'the value fits none of the allowed forms'],
    [{ $async: true, type: 'string' }, 1, 'the value must be text, not 1'],
    [
      { uniqueItems: true },
      [
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ],
      'the value must not have the same item twice',
    ],
    [
      { $schema: 'http://json-schema.org/draft-07/schema#', items: [{ enum: ['a'] }] },
      ['b'],
      '[0] must be one of "a"',
    ],
    [{ pattern: '^(a+)+$' }, `${'a'.repeat(100)}!`, 'the value must match the pattern ^(a+)+$'],
    [{ $ref: '#' }, 1, 'the value takes too much work to check against this schema'],
  ])('%j', (schema, value, expected) => expect(said(schema, value)).toBe(expected));

  test('stops at a hundred faults', () => {
    const lines = Array.from({ length: 100_000 }, () => ({}));
    expect(compileJsonSchema(order)({ id: 'PO-1', lines })).toHaveLength(100);
  });

  test('gives up on references that double the work at each level', () => {
    const level = (n) => ({ allOf: [{ $ref: `#/$defs/${n + 1}` }, { $ref: `#/$defs/${n + 1}` }] });
    const $defs = { ...Array.from({ length: 50 }, (_, n) => level(n)), 50: { type: 'number' } };
    expect(said({ $ref: '#/$defs/0', $defs }, 1)).toMatch(/too much work/);
  });
});

test.each([
  [[], 'it must be an object'],
  [{ properties: { a: { type: 'text' } } }, 'properties.a.type'],
  [{ $ref: 'https://example.com/order.json' }, 'leads outside it'],
  [{ $ref: '#/$defs/gone' }, 'leads to no schema'],
  [{ pattern: '(?=a)' }, 'the pattern "(?=a)" cannot be used'],
  [{ description: 'x'.repeat(300_000) }, 'larger than the limit of 200 kB'],
])('refuses a bad schema (%#)', (schema, reason) => {
  expect(() => compileJsonSchema(schema)).toThrow(reason);
});
