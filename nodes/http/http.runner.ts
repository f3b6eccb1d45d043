import { defineRunner } from '@/model/node-runner';
import { httpNode } from './http';
import { followRedirects } from './redirects';
import { readData, unexpectedStatus } from './reply';
import { buildRequest } from './request';

export const httpRunner = defineRunner(httpNode, async (context) => {
  const expected = context.config.expectedStatusCodes ?? [];
  const request = buildRequest(context);
  const reply = await followRedirects(context.services.network, request, expected);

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
