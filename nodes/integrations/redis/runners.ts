import { decodeText } from '@/formats/decode-text';
import { parseJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';
import { messageOf, StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { outputTooLarge } from '@/model/output-limit';
import { asStoredText, fillJson, fillName, fillWholeNumber } from '@/nodes/kit/config-values';
import { viaConnector } from '@/nodes/kit/connections/connector';
import { defineSender } from '@/nodes/kit/sender';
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

const getRunner = defineSender(redisGetNode, {
  request: ({ config, evaluate }) => ({ key: fillName('key', config.key, evaluate) }),
  async send({ key }, context) {
    const bytes = await viaConnector(context, redis, async (client) => {
      if ((await client.strlen(key)) > LIMITS.stepOutputBytes) throw outputTooLarge();
      return client.getBuffer(key);
    });
    return {
      output: { key, value: bytes && readValue(bytes, key, context.config.as), exists: bytes !== null },
    };
  },
});

const setRunner = defineSender(redisSetNode, {
  request: ({ config: { key, value, expirySeconds, when }, evaluate }) => ({
    key: fillName('key', key, evaluate),
    value: fillJson('value', value, evaluate),
    expirySeconds:
      expirySeconds === undefined
        ? undefined
        : fillWholeNumber('expirySeconds', expirySeconds, EXPIRY_SECONDS, evaluate),
    when,
  }),
  async send({ key, value, expirySeconds, when }, context) {
    const expiry = expirySeconds === undefined ? [] : ['EX', expirySeconds];
    const reply = await viaConnector(context, redis, (client) =>
      client.call('SET', key, asStoredText(value), ...expiry, ...CONDITIONS[when]),
    );
    return { output: { key, success: reply === 'OK' } };
  },
});

export const redisRunners = [getRunner, setRunner];
