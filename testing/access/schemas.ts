/** Gives the owner a schema with the marker in it, and returns the arguments of the operations on schemas and models. */
export async function furnishSchemas(owner, marker) {
  const blocks = [{ name: 'Order', points: [{ name: 'id', type: 'text' }] }];
  const input = { name: 'A schema of the owner', description: marker, blocks };
  const mutation = 'mutation ($input: CreateSchemaInput!) { createSchema(input: $input) { id } }';
  const { createSchema } = await owner.graphql(mutation, { input });
  return {
    'DataSchema.id': createSchema.id,
    'schemaByName.name': input.name,
    'CreateSchemaInput.blocks': blocks,
    'convertJsonSchema.jsonSchema': { properties: { id: { type: 'string' } } },
    'describeSchedule.text': 'daily',
    'describeSchedule.connection': 'No such connection',
    'describeSchedule.model': 'large',
  };
}
