import type { Client, errors } from '@elastic/elasticsearch';
import { parseJson } from '@/formats/parse-json';
import type { TesterContext } from '@/model/connection-type';
import { messageOf, type StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { networkFailure } from '@/model/network-faults';
import { outputTooLarge } from '@/model/output-limit';
import { type Connector, testerOf } from '@/nodes/kit/connections/connector';
import { refusedBy, rootCause } from '@/nodes/kit/connections/failure';
import { guardedLookup } from '@/nodes/kit/connections/guarded-lookup';
import { authorityOf } from '@/nodes/kit/connections/server-fields';
import { type ElasticsearchFields, elasticsearchConnection } from './connection';

const PASSING_STATUSES = [408, 429, 502, 503, 504];

async function open({ fields, network }: TesterContext<ElasticsearchFields>): Promise<Client> {
  const { Client, HttpConnection, Serializer } = await import('@elastic/elasticsearch');
  const { apiKey, username, password = '', tls, caCertificate } = fields;
  // The library's type lacks `lookup`, though it hands all these options to Node's agent.
  const agent = { keepAlive: true, lookup: await guardedLookup(network, fields) };
  return new Client({
    node: `${tls ? 'https' : 'http'}://${authorityOf(fields)}`,
    Connection: HttpConnection,
    agent,
    tls: { ca: caCertificate },
    auth: apiKey ? { apiKey } : username ? { username, password } : undefined,
    maxRetries: 0,
    maxResponseSize: LIMITS.httpReplyBytes,
    // A small reply could otherwise unpack to any size.
    compression: false,
    maxCompressedResponseSize: 1,
    // The library's own parser would round a 19-digit id.
    Serializer: class extends Serializer {
      override deserialize<Value>(text: string): Value {
        return parseJson(text, "Elasticsearch's reply") as Value;
      }
    },
  });
}

function explain(error: unknown, fields: ElasticsearchFields): StepError {
  const name = error instanceof Error ? error.name : '';
  if (name === 'RequestAbortedError' && messageOf(error).includes('content length')) return outputTooLarge();
  if (name === 'ProductNotSupportedError')
    return refusedBy('Elasticsearch', 'this server is not Elasticsearch');
  if (name !== 'ResponseError')
    return networkFailure(`use Elasticsearch at ${authorityOf(fields)}`, rootCause(error));
  const { body, statusCode = 0 } = error as errors.ResponseError;
  const reason = body?.error?.root_cause?.[0]?.reason ?? body?.error?.reason ?? `status ${statusCode}`;
  return refusedBy('Elasticsearch', String(reason), PASSING_STATUSES.includes(statusCode));
}

export const elasticsearch: Connector<ElasticsearchFields, Client> = {
  connection: elasticsearchConnection,
  client: { name: 'elasticsearch', open, isUsable: () => true, close: (client) => client.close() },
  explain,
};

export const elasticsearchTester = testerOf(elasticsearch, async (client) => {
  // Unlike the cluster's health, this needs no right beyond reading some index.
  const { indices } = await client.indices.resolveIndex({ name: '*' });
  return `Elasticsearch answered, and shows ${indices.length} ${indices.length === 1 ? 'index' : 'indexes'}.`;
});
