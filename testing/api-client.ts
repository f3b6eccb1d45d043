import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';

const RUN = `query ($id: ID!) {
  run(id: $id) {
    id status mode input output error { message node code }
    steps(first: 1000) { nodes { node path status attempts ports output error { message node code } logs { level message } } }
  }
}`;
const TIMEOUT_MS = 150_000;

/** Calls a running Millrace as one of its users' programs would, with an API key or an access token. */
export function apiClient(url: string, key?: string, otherHeaders = {}) {
  const header = key?.includes('.') ? { authorization: `Bearer ${key}` } : { 'x-api-key': key };
  const credentials = { ...(key && header), ...otherHeaders };
  const client = {
    url,
    key,
    credentials,
    /** The whole reply, with its errors. */
    async send(query, variables = {}) {
      const headers = { ...credentials, 'content-type': 'application/json' };
      return (
        await fetch(`${url}/api/graphql`, {
          method: 'POST',
          headers,
          body: JSON.stringify({ query, variables }),
        })
      ).json();
    },
    async graphql(query, variables = {}) {
      const { data, errors } = await client.send(query, variables);
      if (errors) throw Object.assign(new Error(errors[0].message), errors[0].extensions);
      return data;
    },
    /** The code of the reply's first error. */
    async refusal(query, variables = {}) {
      return (await client.send(query, variables)).errors?.[0].extensions.code;
    },
    /** The data of each event of a subscription, until the server ends it. */
    async *subscribe(query, variables = {}) {
      const response = await fetch(`${url}/api/graphql`, {
        method: 'POST',
        headers: { ...credentials, 'content-type': 'application/json', accept: 'text/event-stream' },
        body: JSON.stringify({ query, variables }),
      });
      if (!response.ok) return yield await response.json();
      for await (const line of createInterface({ input: Readable.fromWeb(response.body) })) {
        if (line.startsWith('data: {')) yield JSON.parse(line.slice('data: '.length));
      }
    },
    async push(file) {
      return (
        await client.graphql('mutation ($file: JSON!) { pushProcess(file: $file) { id webhookUrl } }', {
          file,
        })
      ).pushProcess;
    },
    /** Calls a process's webhook. An object is sent as JSON, and anything else as it is. */
    post({ id }, body = {}, headers = {}) {
      const isJson = body.constructor === Object || Array.isArray(body);
      return fetch(`${url}/api/v1/processes/${id}/webhook`, {
        method: 'POST',
        headers: { ...credentials, ...(isJson && { 'content-type': 'application/json' }), ...headers },
        body: isJson ? JSON.stringify(body) : body,
        duplex: 'half',
      });
    },
    async start({ id }, input = {}) {
      const mutation = 'mutation ($id: ID!, $input: JSON) { startRun(processId: $id, input: $input) { id } }';
      return (await client.graphql(mutation, { id, input })).startRun.id;
    },
    /** With its steps keyed as `node` or `node.index`. */
    async run(id) {
      const { run } = await client.graphql(RUN, { id });
      return (
        run && {
          ...run,
          steps: Object.fromEntries(
            run.steps.nodes.map((step) => [[step.node, ...step.path].join('.'), step]),
          ),
        }
      );
    },
    async reaches(id, ...statuses) {
      for (const giveUpAt = Date.now() + TIMEOUT_MS; ; await setTimeout(40)) {
        const { status } = (await client.graphql('query ($id: ID!) { run(id: $id) { status } }', { id })).run;
        if (statuses.includes(status)) return client.run(id);
        if (Date.now() > giveUpAt || ['SUCCEEDED', 'FAILED', 'CANCELLED'].includes(status)) {
          throw new Error(
            `The run is ${status}, not ${statuses.join(' or ')}: ${JSON.stringify(await client.run(id)).slice(0, 2_000)}`,
          );
        }
      }
    },
    finished: (id) => client.reaches(id, 'SUCCEEDED', 'FAILED', 'CANCELLED'),
    async countRuns(filter = {}) {
      const query =
        'query ($processId: ID, $status: RunStatus) { runs(processId: $processId, status: $status) { totalCount } }';
      return (await client.graphql(query, filter)).runs.totalCount;
    },
  };
  return client;
}
