import type { ResultOf } from 'gql.tada';
import { graphql } from '@/app/_api/graphql';

const FIELDS = graphql(`
  fragment ConnectionFields on Connection {
    id name type summary fields isActive
    secrets { field lastFour }
    lastTest { ok message at }
    account { state name fault }
    usedBy { id name }
  }
`);

export type Connection = ResultOf<typeof FIELDS>;

export const CONNECTIONS = graphql(
  `query Connections($after: String) {
    connections(after: $after) { nodes { ...ConnectionFields } pageInfo { hasNextPage endCursor } }
  }`,
  [FIELDS],
);

export const CONNECTION = graphql(
  'query Connection($id: ID!) { connection(id: $id) { ...ConnectionFields } }',
  [FIELDS],
);

export const CREATE = graphql(`
  mutation CreateConnection($input: CreateConnectionInput!) { createConnection(input: $input) { id account { state } } }
`);

export const UPDATE = graphql(`
  mutation UpdateConnection($id: ID!, $input: UpdateConnectionInput!) {
    updateConnection(id: $id, input: $input) { id account { state } }
  }
`);

export const DELETE = graphql('mutation DeleteConnection($id: ID!) { deleteConnection(id: $id) { id } }');

export const TEST = graphql(`
  mutation TestConnection($id: ID, $type: String, $fields: JSON) {
    testConnection(id: $id, type: $type, fields: $fields) { ok message }
  }
`);

export const BEGIN_CONNECTING = graphql(
  'mutation BeginConnecting($id: ID!) { beginConnectingAccount(id: $id) }',
);

export const FINISH_CONNECTING = graphql(`
  mutation FinishConnecting($state: String!, $code: String, $error: String) {
    finishConnectingAccount(state: $state, code: $code, error: $error) { name lastTest { ok message } }
  }
`);
