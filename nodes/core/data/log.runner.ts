import { toText } from '@/expression/values/values';
import { defineRunner } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { logNode } from './log';

export const logRunner = defineRunner(logNode, ({ config: { message, level }, input, evaluate, log }) => {
  log(level, message === undefined ? toText(input) : inField('message', () => evaluate.text(message)));
  return { output: input };
});
