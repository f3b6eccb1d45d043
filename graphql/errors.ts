import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { INTERNAL_MESSAGE, refusalFor } from '@/domain/kit/refusals';

/** Gives every error a code, and hides the message of any that was not written for users. */
export function presentError(
  formatted: GraphQLFormattedError,
  error: unknown,
  log: Logger,
): GraphQLFormattedError {
  const cause = error instanceof GraphQLError && error.path ? error.originalError : undefined;
  if (!cause)
    return { ...formatted, extensions: { code: formatted.extensions?.code ?? 'GRAPHQL_VALIDATION_FAILED' } };
  const refusal = refusalFor(cause, log);
  return {
    ...formatted,
    message: refusal?.message ?? INTERNAL_MESSAGE,
    extensions: { ...refusal?.details, code: refusal?.code ?? 'INTERNAL_SERVER_ERROR' },
  };
}
