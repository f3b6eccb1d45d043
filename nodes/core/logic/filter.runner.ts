import { defineRunner } from '@/model/node-runner';
import { DEFAULT_PORT } from '@/model/ports';
import type { RuleTrace } from '@/model/rule';
import { inField } from '@/nodes/kit/in-field';
import { filterNode } from './filter';

export const filterRunner = defineRunner(filterNode, ({ config, input, evaluate }) => {
  const comparisons: RuleTrace[] = [];
  const holds = inField('when', () => evaluate.holds(config.when, comparisons));
  return { output: input, port: holds ? DEFAULT_PORT : null, details: { comparisons } };
});
