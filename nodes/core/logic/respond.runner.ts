import { ValueError } from '@/expression/syntax/errors';
import { toNumber } from '@/expression/values/values';
import { inDeclaredCharset } from '@/formats/charset';
import type { Json } from '@/lib/json';
import { jsonText } from '@/lib/json-text';
import { isFormType, readMediaType } from '@/lib/media-type';
import { defineRunner } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { fillBody, fillHeaders, formText } from '../http/message';
import { respondNode } from './respond';

function toStatus(value: number): number {
  if (Number.isInteger(value) && value >= 200 && value <= 599) return value;
  throw new ValueError(`${value} is not an HTTP status from 200 to 599.`);
}

function asDeclared(body: Json, contentType: string): Json {
  const isForm = isFormType(readMediaType(contentType)) && typeof body !== 'string';
  const answer = isForm ? formText(body) : body;
  // A character that the charset lacks must fail the step, since nobody would hear of it once the answer is stored.
  inDeclaredCharset(typeof answer === 'string' ? answer : jsonText(answer), contentType);
  return answer;
}

export const respondRunner = defineRunner(respondNode, ({ config, input, evaluate }) => {
  const status = inField('status', () => toStatus(toNumber(evaluate.value(config.status))));
  const headers = fillHeaders(config.headers, evaluate);
  const { 'content-type': type } = headers;
  const filled = config.body === undefined ? input : fillBody(config.body, type, evaluate);
  const body = type ? inField('body', () => asDeclared(filled, type)) : filled;
  return { output: input, answer: { status, headers, body }, details: { status, headers } };
});
