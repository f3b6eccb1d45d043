import type { ResultOf } from 'gql.tada';
import { graphql } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';

export const DATABASES = graphql(`
  query Databases { databases(first: 1000) { nodes { id name type product summary isActive } } }
`);

export const TABLES = graphql(`
  query DatabaseTables($connection: String!) { databaseTables(connection: $connection) { path quoted isView } }
`);

export const COLUMNS = graphql(`
  query DatabaseColumns($connection: String!, $table: String!) {
    databaseColumns(connection: $connection, table: $table) { name type isNullable isKey }
  }
`);

export const QUERY = graphql(`
  query QueryDatabase($connection: String!, $query: String!) {
    queryDatabase(connection: $connection, query: $query) { columns rows isCut elapsedMs }
  }
`);

export type Database = NodeOf<typeof DATABASES>;
export type DatabaseTable = ResultOf<typeof TABLES>['databaseTables'][number];
export type Result = ResultOf<typeof QUERY>['queryDatabase'];
