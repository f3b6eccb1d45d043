import { once } from 'node:events';
import { ApolloServer, type ApolloServerPlugin, HeaderMap } from '@apollo/server';
import {
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { type ExecutionResult, GraphQLError, type GraphQLFormattedError } from 'graphql';
import { createHandler } from 'graphql-sse';
import type { Actor } from '@/domain/access/actor';
import type { Platform } from '@/domain/platform';
import { decodeText } from '@/formats/decode-text';
import { parseJson } from '@/formats/parse-json';
import { presentError } from '@/graphql/errors';
import { withFloatsAsDoubles } from '@/graphql/float-variables';
import { Context } from '@/graphql/kit/context';
import { findLimitError } from '@/graphql/limits/check';
import { API_LIMITS } from '@/graphql/limits/limits';
import { schema } from '@/graphql/schema';
import { isObject, type JsonObject } from '@/lib/json';
import { EXACT_NUMBERS_HEADER } from '@/lib/long-number';
import { withLongNumbersAsText } from '@/lib/long-numbers-as-text';
import { isJsonType, readMediaType } from '@/lib/media-type';
import { Refusal } from '@/model/errors';
import { visitOf } from '../kit/callers';
import { type Exchange, originOf, whileCallerWaits } from '../kit/exchange';
import { BODY, readBody } from '../kit/read-body';
import { sendJson } from '../kit/responses';
import { OpenStreams } from './open-streams';
import { tellWhenToRetry } from './retry-after';

export interface GraphqlEndpoint {
  answer(exchange: Exchange, caller: Actor | null): Promise<void>;
  stop(): Promise<void>;
}

function readVisitorsBody(exchange: Exchange): Promise<Buffer> {
  return readBody(exchange, API_LIMITS.visitorBodyBytes).catch((error: unknown) => {
    if (!(error instanceof Refusal) || error.code !== 'TOO_LARGE') throw error;
    throw new Refusal('TOO_LARGE', `${error.message} To send more, sign in or send an API key.`);
  });
}

async function readOperation(exchange: Exchange, caller: Actor | null): Promise<JsonObject> {
  const mediaType = readMediaType(exchange.request.headers['content-type']);
  // No other site can make a browser send this type without asking first, which keeps forged requests out.
  if (!isJsonType(mediaType))
    throw new Refusal('BAD_INPUT', 'Send GraphQL requests with "Content-Type: application/json".');
  const body = await (caller ? readBody(exchange) : readVisitorsBody(exchange));
  const operation = parseJson(decodeText(body, BODY, mediaType.charset), BODY);
  if (!isObject(operation)) throw new Refusal('BAD_INPUT', 'The body must be an object with a "query".');
  return operation;
}

/** Clients of a stream show errors that come as events, and only the status of any other answer. */
function sendLimitError({ response }: Exchange, limitError: GraphQLFormattedError, asStream: boolean): void {
  const result = { errors: [limitError] };
  if (!asStream) return void sendJson(response, 400, result);
  response.writeHead(200, {
    'content-type': 'text/event-stream; charset=utf-8',
    'cache-control': 'no-store',
  });
  response.end(`event: next\ndata: ${JSON.stringify(result)}\n\nevent: complete\ndata:\n\n`);
}

const quoteLongNumbers: ApolloServerPlugin = {
  requestDidStart: async () => ({
    async willSendResponse({ request, response: { body } }) {
      if (body.kind === 'single' && request.http?.headers.get(EXACT_NUMBERS_HEADER) !== 'true')
        body.singleResult = withLongNumbersAsText(body.singleResult);
    },
  }),
};

export async function startGraphql({ log }: Platform): Promise<GraphqlEndpoint> {
  const apollo = new ApolloServer<Context>({
    schema,
    introspection: true,
    // A query that is sent as a hash could not be measured.
    persistedQueries: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError: (formatted, error) => presentError(formatted, error, log),
    plugins: [
      tellWhenToRetry,
      quoteLongNumbers,
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
  await apollo.start();
  const openStreams = new OpenStreams();

  const presented = (error: GraphQLError): GraphQLError => {
    const { message, path, extensions } = presentError(error.toJSON(), error, log);
    return new GraphQLError(message, { nodes: error.nodes, path, extensions });
  };
  const stream = createHandler<undefined, Context, Context & Record<PropertyKey, unknown>>({
    schema,
    context: (request) => request.context as Context & Record<PropertyKey, unknown>,
    onNext: (_context, _request, result) => {
      const { data, errors } = result as ExecutionResult;
      return { ...result, data: withLongNumbersAsText(data), errors: errors?.map(presented) };
    },
  });

  async function answerOnce(
    { request, response }: Exchange,
    body: JsonObject,
    context: Context,
  ): Promise<void> {
    const httpGraphQLRequest = {
      method: 'POST',
      headers: new HeaderMap([
        ['content-type', 'application/json'],
        [EXACT_NUMBERS_HEADER, String(request.headers[EXACT_NUMBERS_HEADER])],
      ]),
      search: '',
      body,
    };
    const result = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest,
      context: async () => context,
    });
    response.writeHead(result.status ?? 200, Object.fromEntries(result.headers));
    response.end(result.body.kind === 'complete' ? result.body.string : undefined);
  }

  async function answerAsStream(
    { response, path }: Exchange,
    body: JsonObject,
    context: Context,
  ): Promise<void> {
    using _claim = openStreams.claim(context.caller);
    const headers = new Headers({ accept: 'text/event-stream', 'content-type': 'application/json' });
    const [events, init] = await stream({
      method: 'POST',
      url: path,
      headers,
      body,
      raw: undefined,
      context,
    });
    response.writeHead(init.status, { ...init.headers, 'x-accel-buffering': 'no' });
    if (events === null || typeof events === 'string') return void response.end(events);
    for await (const event of events) {
      // Ending without "complete" makes the client subscribe again, here or at another server.
      if (context.signal.aborted) break;
      // Waiting for a slow reader keeps its events from piling up in memory.
      if (!response.write(event)) await once(response, 'drain', { signal: context.signal }).catch(() => {});
    }
    response.end();
  }

  return {
    async answer(exchange, caller) {
      const operation = await readOperation(exchange, caller);
      const asStream = exchange.request.headers.accept?.startsWith('text/event-stream') ?? false;
      const limitError = findLimitError(schema, operation, { isVisitor: !caller });
      if (limitError) return sendLimitError(exchange, limitError, asStream);
      const answer = asStream ? answerAsStream : answerOnce;
      await whileCallerWaits(exchange, undefined, (signal) =>
        answer(
          exchange,
          withFloatsAsDoubles(schema, operation),
          new Context(exchange.web.platform, caller, originOf(exchange), signal, visitOf(exchange)),
        ),
      );
    },
    stop: () => apollo.stop(),
  };
}
