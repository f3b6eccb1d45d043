import { defineRunner } from '@/model/node-runner';
import { openConnection } from '../connections/open';
import { HTTP_CONNECTIONS } from './connections';
import { authenticated } from './credentials';
import { httpNode } from './http';
import { followRedirects } from './redirects';
import { readData, unexpectedStatus } from './reply';
import { buildRequest } from './request';

export const httpRunner = defineRunner(httpNode, async (context) => {
  const { config, services } = context;
  const expected = config.expectedStatusCodes ?? [];
  const request = buildRequest(context);
  const connection =
    config.connection && (await openConnection(services, config.connection, HTTP_CONNECTIONS));
  const network = connection ? authenticated(services.network, connection, request.url) : services.network;
  const reply = await followRedirects(network, request, expected);

  const { status, statusText, headers } = reply;
  const isExpected = expected.length > 0 ? expected.includes(status) : status >= 200 && status < 300;
  if (!isExpected) {
    throw unexpectedStatus(
      `${request.method} ${request.url.origin}${request.url.pathname}`,
      reply,
      context.now(),
    );
  }
  return { output: { status, statusText, headers, data: readData(reply) } };
});
