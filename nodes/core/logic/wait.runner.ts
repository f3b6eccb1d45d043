import { ValueError } from '@/expression/syntax/errors';
import { MILLISECONDS_IN, toInstant } from '@/expression/values/instants';
import { toNumber } from '@/expression/values/values';
import type { Json } from '@/lib/json';
import { LIMITS } from '@/model/limits';
import { defineRunner } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { WAIT_UNITS, waitNode } from './wait';

const MAX_MS = LIMITS.waitSeconds * 1000;

function withinLimit(delayMs: number): number {
  if (delayMs <= MAX_MS) return delayMs;
  const days = (milliseconds: number): number => Math.ceil(milliseconds / MILLISECONDS_IN.days);
  throw new ValueError(`A wait of ${days(delayMs)} days is over the limit of a year (${days(MAX_MS)} days).`);
}

function lengthMs(amount: Json, unit: (typeof WAIT_UNITS)[number]): number {
  const count = toNumber(amount);
  if (count < 0) throw new ValueError(`Cannot wait ${count} ${unit}.`);
  return count * MILLISECONDS_IN[unit];
}

export const waitRunner = defineRunner(waitNode, ({ config, input, evaluate, now }) => {
  const start = now();
  const { until } = config;
  let delayMs =
    until === undefined ? 0 : inField('until', () => withinLimit(toInstant(evaluate.value(until)) - start));
  for (const unit of WAIT_UNITS) {
    const amount = config[unit];
    if (amount !== undefined)
      delayMs = inField(unit, () => withinLimit(delayMs + lengthMs(evaluate.value(amount), unit)));
  }
  return { output: input, notBefore: start + delayMs };
});
