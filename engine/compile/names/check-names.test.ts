import { expect, test } from 'vitest';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { gives, graph } from '@/testing/graph';
import { compileProcess, reviewProcess } from '../compile-process';

const messagesOf = (file) => reviewProcess(file, NODE_DEFINITIONS).problems.map(({ message }) => message);
const JOIN = ['start > tax > it', 'start > ship > it'];

function reading(expression, edges = JOIN, others = {}) {
  return graph({ tax: ['log'], ship: ['log'], ...others, it: gives({ got: `{{ ${expression} }}` }) }, edges);
}

test('a key that a join cannot have stops publishing, but not a stored version', () => {
  const file = reading('$input.vat');
  expect(reviewProcess(file, NODE_DEFINITIONS).problems).toEqual([
    {
      node: 'it',
      field: 'config.json.got',
      message:
        'There is no key "vat" here. Where branches join, each one\'s value is under its node\'s id, and the keys are "tax", "ship".',
    },
  ]);
  expect(compileProcess(file, NODE_DEFINITIONS, 'run').nodes.size).toBe(4);
});

const IF = { check: ['if', { when: '$trigger.rush' }] };
const via = (node) => [['start > tax > via > it', 'start > ship > via'], { via: node }];

test.each([
  ['a join', JOIN, {}],
  ['an if after it', ['start > tax > check:true > it', 'start > ship > check'], IF],
  ['a join within one branch', ['start > check:true > tax > it', 'check:true > ship > it'], IF],
  [
    'a join of a branch that was split and joined again',
    ['start > check:true > tax > it', 'check:false > tax', 'start > ship > it'],
    IF,
  ],
  ['a set that adds other fields', ...via(['set', { json: { total: 1 } }])],
  [
    'a keyed merge',
    ['start > check:true > tax > via > it', 'check:false > ship > via'],
    { ...IF, via: ['merge'] },
  ],
  [
    'a parallel node',
    ['start > all:branch > tax', 'all:branch > ship', 'all:done > it'],
    { all: ['parallel'] },
  ],
  ['a body with two ends', ['start > own:try > tax', 'own:try > ship', 'own:done > it'], { own: ['try'] }],
])('after %s, only the ids can be read', (_, edges, others) => {
  expect(messagesOf(reading('$input.tax', edges, others))).toEqual([]);
  for (const expression of ['qty', '$json["qty"]'])
    expect(messagesOf(reading(expression, edges, others))).toEqual([expect.stringContaining('no key "qty"')]);
});

test.each([
  ['the two sides of an if', ['start > check:true > tax > it', 'check:false > ship > it'], IF],
  ['a branch that may not be taken', ['start > check:true > tax > it', 'start > ship > it'], IF],
  ['a filter', ['start > only > tax > it', 'start > ship > it'], { only: ['filter', { when: 'rush' }] }],
  ['a merge that combines', ...via(['merge', { mode: 'combine' }])],
  ['a set that adds it', ...via(['set', { fields: [{ name: 'qty', value: 1 }] }])],
  ['code', ...via(['code'])],
  ['a call', ...via(['http', { url: 'https://example.com' }])],
])('after %s, a field may be there', (_, edges, others) => {
  expect(messagesOf(reading('qty', edges, others))).toEqual([]);
});

test('a mask that would hide nothing is refused', () => {
  const masking = (field) =>
    graph({ tax: ['log'], ship: ['log'], it: ['mask', { rules: [{ field, mask: 'redact' }] }] }, JOIN);
  expect(messagesOf(masking('tax.card'))).toEqual([]);
  expect(messagesOf(masking('card'))).toEqual([expect.stringContaining('no key "card"')]);
});
