const TASK = `id name status counts { expected found missing unexpected }
  found { nodes { epc } } unexpected { nodes { epc } } lines(missing: true) { nodes { document epc gtin quantity found } }`;
export const CREATE_TASK = `mutation ($input: CreateTaskInput!) { createTask(input: $input) { ${TASK} } }`;

export async function createTask(client, input) {
  return (await client.graphql(CREATE_TASK, { input })).createTask;
}

export async function readTask(client, { id }) {
  return (await client.graphql(`query ($id: ID!) { task(id: $id) { ${TASK} } }`, { id })).task;
}
