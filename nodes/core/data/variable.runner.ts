import { defineRunner } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { notFarTooLarge } from '@/nodes/kit/output-size';
import { variableNode } from './variable';

export const variableRunner = defineRunner(variableNode, ({ config: { name, value }, input, evaluate }) => ({
  output: input,
  assigns: { name, value: notFarTooLarge(inField('value', () => evaluate.value(value))) },
}));
