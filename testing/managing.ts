import { apiClient } from './api-client';
import { sendJson, startTarget } from './http-target';

/** Calls a mutation that takes one id, such as `retryRun`, and gives the id of its result. */
export async function act(client, mutation, id) {
  return (await client.graphql(`mutation ($id: ID!) { ${mutation}(id: $id) { id } }`, { id }))[mutation].id;
}

export async function actInBulk(client, mutation, filter) {
  const query = `mutation ($filter: RunFilter!) { ${mutation}(filter: $filter) { affected skipped } }`;
  return (await client.graphql(query, { filter }))[mutation];
}

export async function readRun(client, id, fields) {
  return (await client.graphql(`query ($id: ID!) { run(id: $id) { ${fields} } }`, { id })).run;
}

/** A client whose key may use only these processes. */
export async function restrictedTo(client, ...processes) {
  const { createApiKey } = await client.graphql(
    'mutation ($ids: [ID!]) { createApiKey(input: { name: "Restricted", allowedProcessIds: $ids }) { key } }',
    { ids: processes.map(({ id }) => id) },
  );
  return apiClient(client.url, createApiKey.key);
}

/** A server that answers 503 at the paths in `broken`, until they are taken out. */
export async function startBreakable(...paths) {
  const broken = new Set(paths);
  const target = await startTarget(({ url }, response) =>
    sendJson(response, { url }, broken.has(url) ? 503 : 200),
  );
  return {
    ...target,
    broken,
    call: (path, settings?) => ['http', { url: `${target.url}${path}` }, settings],
  };
}
