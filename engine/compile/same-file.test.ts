import { expect, test } from 'vitest';
import { hasUnpublishedChanges, isSameFile } from './same-file';

const node = { id: 'it', type: 'set', config: { a: 1, b: 2 } };
const file = { format: 1, name: 'Orders', nodes: [node], edges: [] };

test("the order of a file's own fields does not count, and that within a config does", () => {
  const shuffled = {
    edges: [],
    nodes: [{ config: node.config, type: 'set', id: 'it' }],
    name: 'Orders',
    format: 1,
  };
  expect(isSameFile(file, shuffled)).toBe(true);
  expect(hasUnpublishedChanges(shuffled, file)).toBe(false);
  expect(hasUnpublishedChanges({ ...file, nodes: [{ ...node, config: { b: 2, a: 1 } }] }, file)).toBe(true);
});

test('a new name makes another file, but nothing to publish', () => {
  expect(isSameFile({ ...file, name: 'Returns' }, file)).toBe(false);
  expect(hasUnpublishedChanges({ ...file, name: 'Returns' }, file)).toBe(false);
  expect(hasUnpublishedChanges(file, undefined)).toBe(true);
});
