import type { ResultOf, VariablesOf } from 'gql.tada';
import { graphql } from '@/app/_api/graphql';

const LINE = graphql(
  'fragment Line on LogEntry { id at level message processName runId node nodeName path }',
);

export const LOGS = graphql(
  `query Logs($filter: LogFilter, $after: String) {
    logs(filter: $filter, first: 100, after: $after) { nodes { ...Line } pageInfo { hasNextPage endCursor } searchedBackTo }
  }`,
  [LINE],
);

export const LOGS_WRITTEN = graphql(
  'subscription LogsWritten($filter: LogFilter) { logsWritten(filter: $filter) { skipped entries { ...Line } } }',
  [LINE],
);

export type Line = ResultOf<typeof LINE>;
export type LogFilter = NonNullable<VariablesOf<typeof LOGS>['filter']>;
