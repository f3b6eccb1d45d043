import { describe, expect, test } from 'vitest';
import { checkShape, formatPath } from '@/model/problem';
import { POINT_TYPES } from '@/model/schema';
import { checkOfBlock } from './check-point';
import { exampleOf } from './example';
import { fromJsonSchema } from './from-json-schema';
import { schemaShape } from './shape';
import { blockAsJsonSchema, schemaAsJsonSchema } from './to-json-schema';

const SETTINGS = {
  text: { min: 1, max: 50, pattern: '^\\w' },
  integer: { min: 5 },
  choice: { options: ['a', 'b'] },
  group: { points: [{ name: 'constructor', type: 'text', required: true }], closed: true },
};
const everything = {
  name: 'Order',
  description: 'One of each.',
  points: POINT_TYPES.flatMap((type) => [
    { name: type, type, description: `A ${type}.`, ...SETTINGS[type] },
    { name: `${type}.list`, type, required: true, repeated: true, minItems: 1, ...SETTINGS[type] },
  ]),
};
const blockOf = (name, point = {}) => ({ name, points: [{ name: 'a', type: 'text', ...point }] });
const pointsOf = (properties, more = {}) => fromJsonSchema({ properties, ...more }).schema.blocks[0].points;

test('a schema and a block come back from JSON Schema as they went, and the example fits', () => {
  const schema = {
    blocks: [everything, { ...blockOf('Lines'), repeated: true }],
    edges: [{ from: 'Order', to: 'Lines', coupling: { language: 'python', code: 'return []' } }],
  };
  expect(fromJsonSchema(schemaAsJsonSchema(schema, 'Orders'))).toEqual({
    schema,
    title: 'Orders',
    omissions: [],
  });
  expect(fromJsonSchema(blockAsJsonSchema(everything)).schema).toEqual({ blocks: [everything] });
  expect(checkOfBlock(everything)(exampleOf(everything))).toEqual([]);
});

test('a block of as many points as are allowed can be checked', () => {
  const points = Array.from({ length: 1_000 }, (_, n) => ({
    name: `p${n}`,
    type: 'text',
    max: 9,
    required: n % 2 === 0,
  }));
  const block = schemaShape.parse({ blocks: [{ name: 'Wide', points }] }).blocks[0];
  expect(checkOfBlock(block)({ ...exampleOf(block), p998: 1 })).toEqual([
    { field: 'p998', message: 'must be text, not 1' },
  ]);
});

describe('importing', () => {
  test('follows references, joins allOf, and reads each way of saying "or null"', () => {
    const $defs = { 'a b': { properties: { city: { type: 'string' } }, required: ['city'] } };
    const address = { type: 'group', points: [{ name: 'city', type: 'text', required: true }] };
    const properties = {
      from: { $ref: '#/$defs/a%20b', description: 'Sender' },
      to: { anyOf: [{ $ref: '#/$defs/a b' }, { type: 'null' }] },
      via: { allOf: [{ $ref: '#/$defs/a b' }, { properties: { city: { maxLength: 9 } } }] },
      size: { oneOf: [{ const: 'S', title: 'Small' }, { const: 'L' }] },
      qty: { type: 'integer', nullable: true, title: 'Quantity' },
    };
    expect(pointsOf(properties, { $defs })).toEqual([
      { name: 'from', description: 'Sender', ...address },
      { name: 'to', ...address },
      { name: 'via', type: 'group', points: [{ ...address.points[0], max: 9 }] },
      { name: 'size', type: 'choice', options: ['S', 'L'] },
      { name: 'qty', type: 'integer', description: 'Quantity' },
    ]);
  });

  test('says what it could not carry over, and where', () => {
    const properties = {
      price: { type: 'number', multipleOf: 0.01, exclusiveMinimum: 0 },
      code: { type: 'string', pattern: '(?!0)', format: 'iban' },
      either: { oneOf: [{ type: 'string' }, { type: 'number' }] },
      far: { $ref: 'https://example.com/a.json' },
      parent: { $ref: '#' },
      grid: { type: 'array', items: { type: 'array' } },
      note: { type: ['string', 'null'] },
    };
    expect(fromJsonSchema({ properties, required: ['note'], if: {} }).omissions).toEqual([
      'price: "multipleOf", "exclusiveMinimum" left out.',
      'code: "pattern", "format" left out.',
      'either: "oneOf" left out.',
      'far: the reference "https://example.com/a.json" leads outside the file, and is left out.',
      'parent: it holds itself, so here it takes any value.',
      'grid: it takes any value, in place of a list in a list.',
      'note: it may be null, so it may now be missing too.',
      'The top level: "if" left out.',
    ]);
  });

  test('refuses what is no schema of an object, and one that references blow up', () => {
    expect(() => fromJsonSchema({ customer: 'Acme' })).toThrow('must describe an object with "properties"');
    const level = (n) => ({
      properties: Object.fromEntries([...'abcdefgh'].map((key) => [key, { $ref: `#/$defs/${n + 1}` }])),
    });
    const $defs = { ...Array.from({ length: 30 }, (_, n) => level(n)) };
    expect(() => fromJsonSchema({ $ref: '#/$defs/0', $defs })).toThrow('more than the limit of 1,000 fields');
  });
});

const nested = (depth) =>
  depth === 0 ? { type: 'text' } : { type: 'group', points: [{ name: 'a', ...nested(depth - 1) }] };
const coupling = { language: 'javascript', code: 'return {}' };
const abc = ['A', 'B', 'C'].map((name) => blockOf(name));

test.each([
  [{ blocks: [blockOf('A'), blockOf('A')] }, 'blocks[1].name is used twice.'],
  [{ blocks: [blockOf('_metadata')] }, 'blocks[0].name is reserved.'],
  [{ blocks: [blockOf('A', { type: 'choice' })] }, 'options must not be empty.'],
  [{ blocks: [blockOf('A', { type: 'date', min: 1 })] }, 'min does not apply'],
  [{ blocks: [blockOf('A', { min: 1.5 })] }, 'min must be a count of characters.'],
  [{ blocks: [blockOf('A', { pattern: '(' })] }, 'pattern cannot be used'],
  [{ blocks: [blockOf('A', nested(8))] }, 'nest deeper than the limit of 8 levels.'],
  [{ blocks: abc, edges: [{ from: 'A', to: 'D' }] }, 'edges[0].to names no block'],
  [
    {
      blocks: abc,
      edges: [
        { from: 'A', to: 'B' },
        { from: 'B', to: 'A' },
      ],
    },
    'depend on itself',
  ],
  [
    {
      blocks: abc,
      edges: [
        { from: 'A', to: 'C', coupling },
        { from: 'B', to: 'C', coupling },
      ],
    },
    'can have only one',
  ],
])('a faulty schema is refused (%#)', (schema, fault) => {
  const [{ path, phrase }] = checkShape(schemaShape, schema).faults;
  expect(`${formatPath(path)} ${phrase}`).toContain(fault);
});
