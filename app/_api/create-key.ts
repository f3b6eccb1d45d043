import type { VariablesOf } from 'gql.tada';
import { graphql, request } from './graphql';

const CREATE_KEY = graphql(
  'mutation CreateKey($input: CreateApiKeyInput!) { createApiKey(input: $input) { key } }',
);

export async function createKey(input: VariablesOf<typeof CREATE_KEY>['input']): Promise<string> {
  return (await request(CREATE_KEY, { input })).createApiKey.key;
}
