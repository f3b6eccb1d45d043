import { ValueError } from '@/expression/errors';
import { toNumber } from '@/expression/values';
import { defineRunner } from '@/model/node-runner';
import { fillBody, fillHeaders } from '../http/message';
import { inField } from '../in-field';
import { respondNode } from './respond';

function toStatus(value: number): number {
  if (Number.isInteger(value) && value >= 200 && value <= 599) return value;
  throw new ValueError(`${value} is not an HTTP status from 200 to 599.`);
}

export const respondRunner = defineRunner(respondNode, ({ config, input, evaluate }) => {
  const status = inField('status', () => toStatus(toNumber(evaluate.value(config.status))));
  const headers = fillHeaders(config.headers, evaluate);
  const body = config.body === undefined ? input : fillBody(config.body, headers['content-type'], evaluate);
  return { output: input, answer: { status, headers, body }, details: { status, headers } };
});
