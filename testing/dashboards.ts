export const SAVE_QUERY =
  'mutation ($name: String!, $definition: JSON!) { createSavedQuery(name: $name, definition: $definition) { id } }';
export const CREATE_DASHBOARD =
  'mutation ($input: CreateDashboardInput!) { createDashboard(input: $input) { id revision tiles { title y } } }';

export const ALL_RUNS = { source: 'runs', measure: 'total' };

export async function saveQuery(client, definition, name = crypto.randomUUID()) {
  return (await client.graphql(SAVE_QUERY, { name, definition })).createSavedQuery.id;
}

export function tileOf(queryId, more = {}) {
  return { title: 'Figure', kind: 'NUMBER', queryId, x: 0, y: 0, width: 3, height: 2, ...more };
}

export async function createDashboard(client, name, tiles) {
  return (await client.graphql(CREATE_DASHBOARD, { input: { name, tiles } })).createDashboard;
}
