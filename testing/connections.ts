export const CONNECTION_FIELDS =
  'id name type summary fields isActive secrets { field lastFour } lastTest { ok message } usedBy { name }';

/** Makes a connection to a loopback target, under a name of its own unless `more` gives one. */
export async function connectTo(api, target, type, fields, more = {}) {
  const input = {
    name: `Connection ${crypto.randomUUID()}`,
    type,
    fields: { allowedHosts: [target.url], testUrl: `${target.url}/me`, ...fields },
    ...more,
  };
  const mutation = `mutation ($input: CreateConnectionInput!) { createConnection(input: $input) { ${CONNECTION_FIELDS} } }`;
  return (await api.graphql(mutation, { input })).createConnection;
}
