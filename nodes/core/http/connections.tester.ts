import {
  type ConnectionTester,
  defineTester,
  type TesterContext,
  type WithSingletons,
} from '@/model/connection-type';
import { StepError } from '@/model/errors';
import { HTTP_CONNECTIONS, type HttpFields } from './connections';
import { requestClientToken, sendWithCredentials, trusting } from './credentials';
import { unexpectedStatus } from './reply';

/** A redirect is a failure, since a server that turns a caller down often leads it to a login page that answers 200. */
async function test({
  fields,
  network,
  singletons,
  signal,
  secrets = [],
}: WithSingletons<TesterContext<HttpFields>>): Promise<string> {
  if (!fields.testUrl && 'tokenUrl' in fields) {
    await requestClientToken(trusting(network, fields), fields);
    return `${new URL(fields.tokenUrl).host} gave a token.`;
  }
  if (!fields.testUrl) throw new StepError('CONNECTION', 'There is no test URL to try it on.');
  const url = new URL(fields.testUrl);
  const reply = await sendWithCredentials(
    { network, singletons },
    { url, method: 'GET', headers: {}, signal },
    { fields, secrets, sent: [] },
  );
  const call = `GET ${url.origin}${url.pathname}`;
  if (reply.status >= 400) throw unexpectedStatus(call, reply, Date.now());
  if (reply.status >= 300)
    throw new StepError(
      'CONNECTION',
      `${call} answered with a redirect (${reply.status}); check the secret, or test the address that it leads to.`,
    );
  return `${call} answered ${reply.status}.`;
}

export const httpTesters: ConnectionTester[] = HTTP_CONNECTIONS.map((type) =>
  defineTester<HttpFields>(type, test),
);
