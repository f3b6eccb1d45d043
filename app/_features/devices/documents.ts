import type { ResultOf } from 'gql.tada';
import { graphql } from '@/app/_api/graphql';

/** How often pages ask what is online. */
export const REFRESH_MS = 2_000;

export const CREDENTIALS = graphql(`
  fragment Credentials on BrokerCredentials { url host username password exchange routingKeyPrefix queue }
`);
export type Credentials = ResultOf<typeof CREDENTIALS>;

export const DEFINITION = graphql(`
  fragment Definition on DeviceDefinition {
    name displayName description builtIn defaultPort settingsSchema
    events { name displayName description payloadSchema }
    actions { name displayName description requestSchema responseSchema }
  }
`);
export type Definition = ResultOf<typeof DEFINITION>;

export const READ_DEFINITION = graphql(
  'query DeviceDefinition($name: String!) { deviceDefinition(name: $name) { deviceCount ...Definition } }',
  [DEFINITION],
);

export const DEFINITIONS = graphql(`
  query DeviceDefinitions($after: String) {
    deviceDefinitions(first: 200, after: $after) {
      nodes { id: name name displayName description builtIn defaultPort deviceCount events { name } actions { name } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
