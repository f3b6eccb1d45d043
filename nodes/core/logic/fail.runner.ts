import { ownCode } from '@/model/error-codes';
import { StepError } from '@/model/errors';
import { defineRunner } from '@/model/node-runner';
import { failNode } from './fail';

const MAX_CODE_LENGTH = 100;

export const failRunner = defineRunner(failNode, ({ config, evaluate }) => {
  throw new StepError(
    ownCode(evaluate.text(config.code).slice(0, MAX_CODE_LENGTH)),
    evaluate.text(config.message),
  );
});
