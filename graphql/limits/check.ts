import {
  type DocumentNode,
  GraphQLError,
  type GraphQLFormattedError,
  type GraphQLSchema,
  parse,
} from 'graphql';
import { isObject, type JsonObject } from '@/lib/json';
import { grouped } from '@/model/limits';
import { API_LIMITS } from './limits';
import { measure } from './measure';

function parsed(query: string, maxTokens: number): DocumentNode {
  try {
    return parse(query, { maxTokens });
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    if (error.message.endsWith('Parsing aborted.'))
      throw new GraphQLError(
        `The query is longer than the limit of ${grouped(maxTokens)} tokens; pass large values as variables.`,
        { extensions: { code: 'QUERY_TOO_LONG', limit: maxTokens } },
      );
    const { message, source, positions } = error;
    throw new GraphQLError(message, { source, positions, extensions: { code: 'GRAPHQL_PARSE_FAILED' } });
  }
}

function enforceLimits(schema: GraphQLSchema, { query, variables }: JsonObject, maxTokens: number): void {
  if (typeof query !== 'string')
    throw new GraphQLError('The body must have a "query", as text.', { extensions: { code: 'BAD_REQUEST' } });
  if (variables !== undefined && variables !== null && !isObject(variables))
    throw new GraphQLError('"variables" must be an object.', { extensions: { code: 'BAD_REQUEST' } });
  const { depth, cost } = measure(schema, parsed(query, maxTokens), variables ?? {});
  if (depth > API_LIMITS.depth)
    throw new GraphQLError(`The query nests ${depth} fields deep, and the limit is ${API_LIMITS.depth}.`, {
      extensions: { code: 'QUERY_TOO_DEEP', depth, limit: API_LIMITS.depth },
    });
  if (cost > API_LIMITS.cost)
    throw new GraphQLError(
      `The query costs ${grouped(cost)}, and the limit is ${grouped(API_LIMITS.cost)}; ask for smaller pages with "first", or for fewer fields.`,
      { extensions: { code: 'QUERY_TOO_COSTLY', cost, limit: API_LIMITS.cost } },
    );
}

/** Why a request may not be validated and run, if there is a reason. Plain and streamed ones both pass here. */
export function findLimitError(
  schema: GraphQLSchema,
  request: JsonObject,
  { isVisitor }: { isVisitor: boolean },
): GraphQLFormattedError | undefined {
  try {
    enforceLimits(schema, request, isVisitor ? API_LIMITS.visitorTokens : API_LIMITS.tokens);
    return undefined;
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    return { ...error.toJSON(), extensions: { code: 'GRAPHQL_VALIDATION_FAILED', ...error.extensions } };
  }
}
