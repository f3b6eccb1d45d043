import { ValueError } from '@/expression/errors';
import { MILLISECONDS_IN, toInstant } from '@/expression/instants';
import { toNumber } from '@/expression/values';
import { LIMITS } from '@/model/limits';
import { defineRunner } from '@/model/node-runner';
import { inField } from '../in-field';
import { waitNode } from './wait';

const LONGEST_MS = LIMITS.waitSeconds * 1000;

export const waitRunner = defineRunner(
  waitNode,
  ({ config: { seconds, until = null }, input, evaluate, now }) =>
    inField(seconds === undefined ? 'until' : 'seconds', () => {
      const start = now();
      const delayMs =
        seconds === undefined
          ? toInstant(evaluate.value(until)) - start
          : toNumber(evaluate.value(seconds)) * 1000;
      if (delayMs > LONGEST_MS) {
        const days = (milliseconds: number): number => Math.ceil(milliseconds / MILLISECONDS_IN.days);
        throw new ValueError(
          `A wait of ${days(delayMs)} days is over the limit of a year (${days(LONGEST_MS)} days).`,
        );
      }
      if (delayMs < 0 && seconds !== undefined)
        throw new ValueError(`Cannot wait ${delayMs / 1000} seconds.`);
      return { output: input, notBefore: start + delayMs };
    }),
);
