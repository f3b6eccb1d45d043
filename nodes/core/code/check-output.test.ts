import { expect, test } from 'vitest';
import { oneNode } from '@/testing/one-node';

const node = oneNode('code');
const schema = { blocks: [{ name: 'Price', points: [{ name: 'total', type: 'number', required: true }] }] };

test('what the code returns must fit its block, on every port that delivers', async () => {
  expect(await node.output({ schema, code: 'return { total: 5, note: "kept" }' })).toEqual({
    total: 5,
    note: 'kept',
  });
  expect(await node.failure({ schema, code: 'return { total: "5" }' })).toBe(
    'What the code returned does not fit "Price": total must be a number, not "5".',
  );
  const ports = ['a', 'b', 'c'];
  expect(await node.failure({ schema, ports, code: 'return { a: { total: 1 }, b: null, c: {} }' })).toContain(
    'for "c" does not fit "Price": total is required',
  );
});
