import type { ApolloServerPlugin } from '@apollo/server';
import { Kind, type OperationDefinitionNode } from 'graphql';

function hasOneField({ selectionSet: { selections } }: OperationDefinitionNode): boolean {
  return selections.length === 1 && selections[0]?.kind === Kind.FIELD;
}

/**
 * Repeats an error's `retryAfterSeconds` in `Retry-After`. The status changes only where nothing else was done, since
 * HTTP clients send the whole request again on a 429 or 503.
 */
export const tellWhenToRetry: ApolloServerPlugin = {
  requestDidStart: async () => ({
    async willSendResponse({ operation, response: { body, http } }) {
      if (body.kind !== 'single') return;
      const error = body.singleResult.errors?.find(({ extensions }) => extensions?.retryAfterSeconds);
      if (!error?.extensions) return;
      http.headers.set('retry-after', String(error.extensions.retryAfterSeconds));
      if (operation && hasOneField(operation) && error.path?.length === 1)
        http.status = error.extensions.code === 'RATE_LIMITED' ? 429 : 503;
    },
  }),
};
