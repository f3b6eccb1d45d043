import { messageOf, StepError } from '@/model/errors';

const UNTRUSTED =
  "it does not trust this client's certificate. Give its operator the one in the device's settings, or have them accept it among the rejected ones";

const REASONS: [RegExp, string][] = [
  [/BadSecurityChecksFailed|BadCertificate/, UNTRUSTED],
  [/BadUserAccessDenied|BadIdentityToken|BadUserSignatureInvalid/, 'it refused the sign-in'],
  [/BadTooManySessions/, 'it has too many sessions'],
  [
    /BadTooManySubscriptions/,
    'it has too many subscriptions; give more triggers the same publishing interval',
  ],
  [/BadTcpEndpointUrlInvalid/, 'it has no such endpoint; check the endpoint path'],
  [/timed? ?out/i, 'it did not answer in time'],
  [
    /rejected by server|premature disconnection|socket has been disconnected|Connection Break/i,
    'it closed the connection',
  ],
];

/** The library's messages run over several lines, and are written for programmers. */
export function inWords(attempt: string, error: unknown): Error {
  if (error instanceof StepError) return error;
  const message = messageOf(error);
  const code = /\bBad[A-Z]\w+/.exec(message)?.[0];
  const reason = REASONS.find(([pattern]) => pattern.test(message))?.[1];
  const said = reason
    ? `${reason}${code ? ` (${code})` : ''}`
    : (code ?? message.replace(/\s+/g, ' ').trim());
  return new Error(`Could not ${attempt}: ${said}.`, { cause: error });
}
