import { codeOf, messageOf, StepError } from '@/model/errors';
import { networkFailure } from '@/model/network-faults';
import type { Dialect } from './dialects/dialect';

const MAX_MESSAGE_LENGTH = 1_000;
const NO_TLS = /does not support (SSL|secure connection)/i;

function causesOf(error: unknown): unknown[] {
  return error instanceof Error && error.cause ? [error, ...causesOf(error.cause)] : [error];
}

/** A driver's error in plain words, with whether another attempt could end differently. */
export function failureOf(dialect: Dialect, error: unknown, during: 'connecting' | 'running'): StepError {
  const causes = causesOf(error);
  const own = causes.find((cause) => cause instanceof StepError);
  if (own) return own;
  const { title } = dialect;
  const fault = error instanceof Error ? dialect.explain(error) : undefined;
  if (fault) {
    const { kind, code } = fault;
    const said = fault.message
      .slice(0, MAX_MESSAGE_LENGTH)
      .trim()
      .replace(/[.!]?$/, '.');
    const retryable = kind === 'passing' || kind === 'lost';
    const effect = kind === 'lost' ? ('unknown' as const) : undefined;
    const options = { retryable, effect, details: { databaseCode: code } };
    if (during === 'connecting')
      return new StepError('CONNECTION', `Could not sign in to ${title}: ${said}`, options);
    return new StepError(
      kind === 'constraint' ? 'SQL_CONSTRAINT' : 'SQL',
      `${title} refused: ${said}`,
      options,
    );
  }
  if (NO_TLS.test(messageOf(error)))
    return new StepError(
      'CONNECTION',
      `This ${title} server offers no TLS. Turn it on there, or set TLS to Off here.`,
    );
  const cause = causes.findLast(codeOf) ?? error;
  if (/certificate|altnames/i.test(messageOf(cause)))
    return new StepError(
      'CONNECTION',
      `The certificate of this ${title} server is not trusted: ${messageOf(cause)}. Check the host's name, or give its private CA.`,
    );
  const said = Object.assign(new Error(messageOf(cause).replace(/\.$/, '')), { code: codeOf(cause) });
  return networkFailure(
    during === 'connecting' ? `connect to ${title}` : `finish the statement on ${title}`,
    said,
  );
}
