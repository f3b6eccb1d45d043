import { defineRunner } from '@/model/node-runner';
import { variableNode } from './variable';

export const variableRunner = defineRunner(variableNode, ({ config: { name, value }, input, evaluate }) => ({
  output: input,
  assigns: { name, value: evaluate.value(value) },
}));
