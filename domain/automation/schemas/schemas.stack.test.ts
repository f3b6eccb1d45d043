import { describe, expect, test } from 'vitest';
import { graph, single } from '@/testing/graph';
import { startStack } from '@/testing/stack';

const stack = await startStack();
const api = await stack.newOrganization();

const order = (more = []) => [
  {
    name: 'Order',
    points: [
      { name: 'qty', type: 'integer', required: true, min: 1 },
      { name: 'rush', type: 'boolean' },
      {
        name: 'lines',
        type: 'group',
        repeated: true,
        points: [{ name: 'sku', type: 'text', required: true }],
      },
      ...more,
    ],
  },
];
const DOCK = { name: 'dock', type: 'text', required: true };
const UPDATE =
  'mutation ($id: ID!, $input: UpdateSchemaInput!) { updateSchema(id: $id, input: $input) { revision } }';
const DELETE = 'mutation ($id: ID!) { deleteSchema(id: $id) { id } }';

async function newSchema(blocks = order()) {
  const mutation = 'mutation ($input: CreateSchemaInput!) { createSchema(input: $input) { id name } }';
  return (await api.graphql(mutation, { input: { name: `Schema ${crypto.randomUUID()}`, blocks } }))
    .createSchema;
}
const hook = (config) => graph({ start: ['trigger.webhook', config], it: ['respond'] }, ['start > it']);
const usedBy = async ({ id }, client = api) =>
  (
    await client.graphql('query ($id: ID!) { schema(id: $id) { usedBy { process { id } isOutdated } } }', {
      id,
    })
  ).schema.usedBy;

describe('a webhook with a schema', () => {
  test('refuses a body with 422, names each field, and starts no run', async () => {
    const process = await api.push(hook({ schema: (await newSchema()).name }));
    const response = await api.post(process, { qty: 0, lines: [{ sku: 'A' }, {}] });
    expect([response.status, response.headers.get('content-type')]).toEqual([
      422,
      'application/problem+json',
    ]);
    expect(await response.json()).toMatchObject({
      detail: 'The body does not fit "Order": qty must be at least 1; lines[1].sku is required.',
      errors: [
        { field: 'qty', message: 'must be at least 1' },
        { field: 'lines[1].sku', message: 'is required' },
      ],
    });
    expect(await api.countRuns({ processId: process.id })).toBe(0);
    expect(await (await api.post(process, { qty: 1, other: 'kept' })).json()).toEqual({
      qty: 1,
      other: 'kept',
    });
  });

  test("gives a form's fields their types, which JSON must have itself", async () => {
    const process = await api.push(
      hook({ schema: { blocks: order([DOCK, { name: 'due', type: 'date' }]) } }),
    );
    const fields = { qty: '3', rush: 'on', dock: '007', due: '' };
    const multipart = new FormData();
    for (const [name, value] of Object.entries(fields)) multipart.set(name, value);
    for (const body of [new URLSearchParams(fields), multipart])
      expect(await (await api.post(process, body)).json()).toEqual({ qty: 3, rush: true, dock: '007' });
    expect((await api.post(process, { qty: '3', dock: 'D' })).status).toBe(422);
  });

  test("is not published with an unknown schema or block, or another organization's", async () => {
    const { name } = await newSchema();
    await expect(api.push(hook({ schema: name, block: 'Ordr' }))).rejects.toThrow('did you mean "Order"?');
    const other = await stack.newOrganization();
    await expect(other.push(hook({ schema: name }))).rejects.toThrow(`There is no schema called "${name}"`);
    const { checkProcess } = await other.graphql(
      'query ($file: JSON!) { checkProcess(file: $file) { problems { field } } }',
      {
        file: hook({ schema: name }),
      },
    );
    expect(checkProcess.problems).toEqual([{ field: 'config.schema' }]);
  });
});

test('an edit reaches a process when it is published again, and rolling back undoes that', async () => {
  const schema = await newSchema();
  const process = await api.push(hook({ schema: schema.name }));
  const status = async () => (await api.post(process, { qty: 1 })).status;
  await api.graphql(UPDATE, { id: schema.id, input: { blocks: order([DOCK]), revision: 1 } });
  expect([await status(), await usedBy(schema)]).toEqual([
    200,
    [{ process: { id: process.id }, isOutdated: true }],
  ]);

  await api.graphql('mutation ($id: ID!) { republishProcess(id: $id) { id } }', process);
  expect([await status(), (await usedBy(schema))[0].isOutdated]).toEqual([422, false]);
  await api.graphql('mutation ($id: ID!) { rollBackProcess(id: $id, version: 1) { id } }', process);
  expect(await status()).toBe(200);
  expect(await api.refusal(UPDATE, { id: schema.id, input: { description: 'Late', revision: 1 } })).toBe(
    'CONFLICT',
  );
});

test('a schema in use cannot be renamed or deleted, and a waiting run outlives it', async () => {
  const schema = await newSchema();
  const file = graph(
    {
      ask: ['approval', { message: 'Go?' }],
      read: ['extract', { schema: schema.name, deterministic: true, input: { qty: '4' } }],
    },
    ['start > ask:approved > read'],
  );
  const runId = await api.start(await api.push(file));
  await api.reaches(runId, 'WAITING');
  await expect(api.graphql(DELETE, schema)).rejects.toThrow(`used by "${file.name}"`);
  expect(await api.refusal(UPDATE, { id: schema.id, input: { name: 'Other' } })).toBe('CONFLICT');
  const keeper = await api.newMember({ tags: ['schema:write'] });
  expect(await usedBy(schema, keeper)).toEqual([]);
  await expect(keeper.graphql(DELETE, schema)).rejects.toThrow('used by 1 process.');

  await api.push({ ...single('log'), name: file.name });
  await api.graphql(DELETE, schema);
  const { approvals } = await api.graphql('{ approvals { nodes { id } } }');
  await api.graphql(
    'mutation ($id: ID!) { answerApproval(id: $id, answer: { approve: true }) { id } }',
    approvals.nodes[0],
  );
  expect((await api.finished(runId)).output.Order).toEqual({ qty: 4, rush: null, lines: [] });
});

test("the editor's trial gives examples of the schema for a webhook and for an extract that is held back", async () => {
  const { name: schema } = await newSchema();
  const file = graph(
    {
      start: ['trigger.webhook', { schema }],
      read: ['extract', { schema, connection: 'None', model: 'large' }],
    },
    ['start > read'],
  );
  const { testProcess } = await api.graphql(
    'mutation ($file: JSON!) { testProcess(file: $file) { steps { output } } }',
    { file },
  );
  const example = { qty: 1, rush: true, lines: [{ sku: 'sku' }] };
  expect(testProcess.steps).toEqual([{ output: example }, { output: { Order: example } }]);
});

test('JSON Schema goes in and out through the API', async () => {
  const jsonSchema = {
    title: 'Pallet',
    type: 'object',
    properties: { kg: { type: 'number', multipleOf: 5 } },
    required: ['kg'],
  };
  const { convertJsonSchema: converted } = await api.graphql(
    'query ($jsonSchema: JSON!) { convertJsonSchema(jsonSchema: $jsonSchema) { blocks omissions } }',
    { jsonSchema },
  );
  expect(converted.omissions).toEqual(['kg: "multipleOf" left out.']);
  const { schemaByName } = await api.graphql(
    'query ($name: String!) { schemaByName(name: $name) { jsonSchema(block: "Pallet") } }',
    await newSchema(converted.blocks),
  );
  expect(schemaByName.jsonSchema).toMatchObject({ ...jsonSchema, properties: { kg: { type: 'number' } } });
});
