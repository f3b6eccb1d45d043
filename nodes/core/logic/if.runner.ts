import { defineRunner } from '@/model/node-runner';
import type { RuleTrace } from '@/model/rule';
import { inField } from '@/nodes/kit/in-field';
import { ifNode } from './if';

export const ifRunner = defineRunner(ifNode, ({ config, input, evaluate }) => {
  const comparisons: RuleTrace[] = [];
  const holds = inField('when', () => evaluate.holds(config.when, comparisons));
  return { output: input, port: String(holds), details: { comparisons } };
});
