import type { ResultOf } from 'gql.tada';
import { graphql } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';

const DASHBOARD_FIELDS = graphql(`
  fragment DashboardFields on Dashboard {
    id name range refreshSeconds revision tiles { title kind queryId x y width height }
  }
`);

const RESULT_FIELDS = graphql('fragment ResultFields on QueryResult { columns rows isCut unit interval }');

export const DASHBOARDS = graphql(`
  query Dashboards($after: String) {
    dashboards(after: $after) { nodes { id name updatedAt tiles { title } } pageInfo { hasNextPage endCursor } }
  }
`);

export const DASHBOARD = graphql('query Dashboard($id: ID!) { dashboard(id: $id) { ...DashboardFields } }', [
  DASHBOARD_FIELDS,
]);

export const CREATE_DASHBOARD = graphql(
  'mutation CreateDashboard($input: CreateDashboardInput!) { createDashboard(input: $input) { id } }',
);

export const UPDATE_DASHBOARD = graphql(
  `mutation UpdateDashboard($id: ID!, $input: UpdateDashboardInput!) {
    updateDashboard(id: $id, input: $input) { ...DashboardFields }
  }`,
  [DASHBOARD_FIELDS],
);

export const DELETE_DASHBOARD = graphql(
  'mutation DeleteDashboard($id: ID!) { deleteDashboard(id: $id) { id } }',
);

export const SAVED_QUERIES = graphql(`
  query SavedQueries($first: Int, $after: String) {
    savedQueries(first: $first, after: $after) {
      nodes { id name source definition dashboards { name } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

export const CREATE_QUERY = graphql(`
  mutation CreateSavedQuery($name: String!, $definition: JSON!) {
    createSavedQuery(name: $name, definition: $definition) { id }
  }
`);

export const UPDATE_QUERY = graphql(`
  mutation UpdateSavedQuery($id: ID!, $name: String, $definition: JSON) {
    updateSavedQuery(id: $id, name: $name, definition: $definition) { id }
  }
`);

export const DELETE_QUERY = graphql(
  'mutation DeleteSavedQuery($id: ID!) { deleteSavedQuery(id: $id) { id } }',
);

export const RESULT = graphql(
  'query SavedQueryResult($id: ID!, $range: QueryRange!) { savedQueryResult(id: $id, range: $range) { ...ResultFields } }',
  [RESULT_FIELDS],
);

export const PREVIEW = graphql(
  `query PreviewQuery($definition: JSON!, $range: QueryRange!) {
    previewQuery(definition: $definition, range: $range) { ...ResultFields }
  }`,
  [RESULT_FIELDS],
);

export type Dashboard = ResultOf<typeof DASHBOARD_FIELDS>;
export type Tile = Dashboard['tiles'][number];
export type SavedQuery = NodeOf<typeof SAVED_QUERIES>;
export type Result = ResultOf<typeof RESULT_FIELDS>;
