import { expect, test } from 'vitest';
import { oneNode } from '@/testing/one-node';
import { dataNodes } from './core/data/definitions';
import { logicNodes } from './core/logic/definitions';

test.each([...logicNodes, ...dataNodes])(
  'the example of $type can be published',
  ({ type, example, config, summary }) => {
    expect(oneNode(type).problems(example)).toEqual([]);
    expect(summary(config.parse(example))).not.toBe('');
  },
);
