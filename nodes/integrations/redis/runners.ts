import { decodeText } from '@/formats/decode-text';
import { parseJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';
import { messageOf, StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { defineRunner } from '@/model/node-runner';
import { outputTooLarge } from '@/model/output-limit';
import { asStoredText, fillJson, fillName, fillWholeNumber } from '@/nodes/kit/config-values';
import { viaConnector } from '@/nodes/kit/connections/connector';
import { redis } from './connector';
import { EXPIRY_SECONDS, redisGetNode, redisSetNode } from './definitions';

const CONDITIONS = { always: [], absent: ['NX'], present: ['XX'] };

function readValue(bytes: Uint8Array, key: string, as: 'text' | 'json'): Json {
  const subject = `The value of "${key}"`;
  try {
    const text = decodeText(bytes, subject);
    return as === 'json' ? parseJson(text, subject) : text;
  } catch (error) {
    throw new StepError('REDIS', messageOf(error));
  }
}

const getRunner = defineRunner(redisGetNode, async (context) => {
  const key = fillName('key', context.config.key, context.evaluate);
  const bytes = await viaConnector(context, redis, async (client) => {
    if ((await client.strlen(key)) > LIMITS.stepOutputBytes) throw outputTooLarge();
    return client.getBuffer(key);
  });
  return {
    output: { key, value: bytes && readValue(bytes, key, context.config.as), exists: bytes !== null },
  };
});

const setRunner = defineRunner(redisSetNode, async (context) => {
  const { config, evaluate } = context;
  const key = fillName('key', config.key, evaluate);
  const value = asStoredText(fillJson('value', config.value, evaluate));
  const expiry =
    config.expirySeconds === undefined
      ? []
      : ['EX', fillWholeNumber('expirySeconds', config.expirySeconds, EXPIRY_SECONDS, evaluate)];
  const reply = await viaConnector(context, redis, (client) =>
    client.call('SET', key, value, ...expiry, ...CONDITIONS[config.when]),
  );
  return { output: { key, success: reply === 'OK' } };
});

export const redisRunners = [getRunner, setRunner];
