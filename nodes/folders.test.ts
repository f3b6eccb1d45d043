import { globSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { CONNECTION_TYPES, connectionTypesByHeading, NODE_DEFINITIONS } from './definitions';
import { NODE_FOLDERS } from './folders';
import { MANIFESTS } from './generated/manifests';
import { CONNECTION_TESTERS, NODE_RUNNERS } from './runners';

test('every folder with a manifest is listed', () => {
  const found = globSync('*/*/manifest.ts', { cwd: import.meta.dirname }).map(dirname);
  expect(NODE_FOLDERS.toSorted()).toEqual(found.toSorted());
});

test('no two nodes, and no two types of connection, have one name', () => {
  expect(MANIFESTS.flatMap(({ nodes }) => nodes)).toHaveLength(NODE_DEFINITIONS.size);
  expect(MANIFESTS.flatMap(({ connectionTypes = [] }) => connectionTypes)).toHaveLength(
    CONNECTION_TYPES.size,
  );
});

test('every node but a trigger has a runner, and every type of connection a tester', () => {
  const steps = [...NODE_DEFINITIONS.values()].filter(({ nature }) => nature !== 'trigger');
  expect(new Set(NODE_RUNNERS.keys())).toEqual(new Set(steps.map(({ type }) => type)));
  expect(new Set(CONNECTION_TESTERS.keys())).toEqual(new Set(CONNECTION_TYPES.keys()));
});

test('folders share a heading for their connections, and those without one come last', () => {
  const groups = connectionTypesByHeading().map(([heading, types]) => [
    heading,
    types.map(({ type }) => type),
  ]);
  expect(groups).toContainEqual(['Messaging', expect.arrayContaining(['kafka', 'amqp'])]);
  expect(groups.at(-1)).toEqual(['Other services', expect.arrayContaining(['sftp'])]);
});

test.for([...NODE_DEFINITIONS.values()])(
  'the example of $type has a summary',
  ({ example, config, summary }) => {
    expect(summary(config.parse(example))).not.toBe('');
  },
);
