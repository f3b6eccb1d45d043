import { expect, test } from 'vitest';
import { stageFor } from './stage';
import { detourTo } from './steering';

const file = {
  format: 1,
  name: 'Half done',
  nodes: [
    { id: 'start', type: 'trigger.schedule' },
    { id: 'call', type: 'http' },
    { id: 'big', type: 'if', config: { when: 'false' } },
    { id: 'here', type: 'set' },
    { id: 'elsewhere', type: 'unheard-of' },
  ],
  edges: [
    { from: 'start', to: 'call' },
    { from: 'call', to: 'big' },
    { from: 'big', port: 'true', to: 'here' },
    { from: 'big', port: 'false', to: 'elsewhere' },
  ],
};

test('unfinished nodes before are passed over, and those elsewhere do not count', () => {
  const { process, unfinished, surroundings } = stageFor(file, 'here');
  expect(unfinished).toEqual(['start', 'call']);
  expect([...process.nodes.keys()]).toEqual(['start', 'call', 'big', 'here']);
  expect(surroundings.whyUnreachable('elsewhere')).toMatch(/not upstream/);
});

test('a sample that takes the other branch is steered to the node', () => {
  const steps = [{ node: 'big', ports: ['false'], output: 1, error: null }];
  expect(detourTo('here', stageFor(file, 'here').process, steps).pin).toEqual({
    node: 'big',
    port: 'true',
    output: 1,
  });
});
