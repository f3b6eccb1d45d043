import { readPath } from '@/formats/field-path';
import type { ErrorCode, RetryableCode } from '@/model/error-codes';
import { StepError } from '@/model/errors';
import type { OutboundReply } from '@/model/network';
import { jsonIn } from './read-json';

const READ_BYTES = 20_000;
const QUOTED_CHARACTERS = 400;

/** Without a remedy, which says what to do, another try may help. */
type Cause = { what: string } & (
  | { code: ErrorCode; remedy: string }
  | { code: RetryableCode; remedy?: never }
);

type Kind = Cause & { is(status: number, body: string): boolean };

// In order: providers use 400 and 429 for several things, and only the body tells which.
const KINDS: Kind[] = [
  {
    code: 'MODEL_AUTH',
    is: (status, body) => status === 401 || status === 403 || body.includes('API_KEY_INVALID'),
    what: 'refused the API key',
    remedy: 'check the connection',
  },
  {
    code: 'MODEL_QUOTA',
    is: (status, body) => status === 402 || /insufficient_quota|credit balance/.test(body),
    what: 'says that the account has run out of credit',
    remedy: "see to the account's billing",
  },
  { code: 'MODEL_THROTTLED', is: (status) => status === 429, what: 'is limiting the rate of calls' },
  {
    code: 'MODEL_UNAVAILABLE',
    is: (status) => status >= 500 || status === 408,
    what: 'is not able to answer now',
  },
  {
    code: 'MODEL_NOT_FOUND',
    is: (status, body) => status === 404 || status < 400 || /model_not_found|invalid_model/.test(body),
    what: 'does not know this model or address',
    remedy: "check the model's name and the connection's address",
  },
  {
    code: 'MODEL_TOO_LONG',
    is: (status, body) =>
      status === 413 || /context.(length|window)|prompt is too long|maximum number of tokens/i.test(body),
    what: 'finds the input too long for the model',
    remedy: 'send less, or turn on "enableChunking"',
  },
];

const OTHER: Cause = {
  code: 'MODEL_REQUEST',
  what: 'refused the request',
  remedy: "check the node's settings",
};

function ownWords(body: string): string {
  const json = jsonIn(body) ?? null;
  const said = ['error.message', 'message', 'error', 'detail']
    .map((path) => readPath(json, path))
    .find((each) => typeof each === 'string');
  return (said ?? body).replace(/\s+/g, ' ').trim().slice(0, QUOTED_CHARACTERS);
}

function retryAfterMs({ headers }: OutboundReply, body: string): number | undefined {
  const { 'retry-after-ms': exact = '', 'retry-after': rough = '' } = headers;
  // Gemini says it in the body.
  const seconds = rough || /"retryDelay":\s*"([\d.]+)s"/.exec(body)?.[1] || '';
  const readings = [
    Number.parseFloat(exact),
    Number(seconds || Number.NaN) * 1000,
    Date.parse(rough) - Date.now(),
  ];
  return readings.find((delay) => delay >= 0);
}

export function providerFault({ host }: URL, reply: OutboundReply): StepError {
  const { status } = reply;
  const body = new TextDecoder().decode(reply.body.subarray(0, READ_BYTES));
  const { code, what, remedy } = KINDS.find(({ is }) => is(status, body)) ?? OTHER;
  const said = ownWords(body);
  const message = `${host} ${what} (${status}${said && `: ${said}`}).`;
  if (remedy !== undefined) return new StepError(code, `${message} A retry will not help: ${remedy}.`);
  return new StepError(code, `${message} A retry may help.`, {
    retryable: true,
    retryAfterMs: retryAfterMs(reply, body),
  });
}
