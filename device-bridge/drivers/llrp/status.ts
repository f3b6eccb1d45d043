import { PARAMETERS } from './codec/catalogue';
import type { Parameter } from './codec/types';

/** The reader answered, and said no. The connection is still good. */
export class ReaderRefusal extends Error {}

const MAX_QUOTE_LENGTH = 300;

/** A reader's own words, cut to what a page can show. */
export function quoted(text: string): string {
  return text
    .replace(/\p{Cc}+/gu, ' ')
    .trim()
    .slice(0, MAX_QUOTE_LENGTH)
    .replace(/\.$/, '');
}

export function refusalOf(request: string, status: Parameter<'LLRPStatus'> | undefined): ReaderRefusal {
  let culprit = status?.ParameterError;
  while (culprit?.ParameterError) culprit = culprit.ParameterError;
  const place = culprit
    ? ` in ${PARAMETERS.byType.get(culprit.ParameterType)?.name ?? `parameter ${culprit.ParameterType}`}`
    : '';
  const words = status?.ErrorDescription ? `: ${quoted(status.ErrorDescription)}` : '';
  return new ReaderRefusal(
    `The reader refused ${request}${words} (${status?.StatusCode ?? 'no status'}${place}).`,
  );
}

/** For a request that some readers turn down, and that we can do without. */
export async function unlessRefused<Result>(request: Promise<Result>): Promise<Result | undefined> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof ReaderRefusal) return undefined;
    throw error;
  }
}
