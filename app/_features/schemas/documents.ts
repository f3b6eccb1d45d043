import type { ResultOf } from 'gql.tada';
import { graphql } from '@/app/_api/graphql';

const FIELDS = graphql(`
  fragment SchemaFields on DataSchema {
    id name description blocks edges revision updatedAt
    usedBy { isPublished isOutdated process { id name } }
  }
`);
export type StoredSchema = ResultOf<typeof FIELDS>;

export const schemaKey = (id: string): string[] => ['schemas', 'one', id];

export const SCHEMAS = graphql(
  'query Schemas($after: String) { schemas(after: $after) { nodes { ...SchemaFields } pageInfo { hasNextPage endCursor } } }',
  [FIELDS],
);
export const SCHEMA = graphql('query Schema($id: ID!) { schema(id: $id) { ...SchemaFields } }', [FIELDS]);
export const CREATE = graphql(
  'mutation CreateSchema($input: CreateSchemaInput!) { createSchema(input: $input) { ...SchemaFields } }',
  [FIELDS],
);
export const UPDATE = graphql(
  'mutation UpdateSchema($id: ID!, $input: UpdateSchemaInput!) { updateSchema(id: $id, input: $input) { ...SchemaFields } }',
  [FIELDS],
);
export const DELETE = graphql('mutation DeleteSchema($id: ID!) { deleteSchema(id: $id) { id } }');
export const REPUBLISH = graphql('mutation Republish($id: ID!) { republishProcess(id: $id) { id } }');
