import { graphql } from '@/app/_api/graphql';

export const RUNS = graphql(`
  query Runs(
    $processId: ID, $status: RunStatus, $createdFrom: DateTime, $createdBefore: DateTime, $failedNode: String,
    $text: String, $minDurationMs: Float, $usedModel: Boolean, $searchMs: Int, $after: String
  ) {
    runs(
      processId: $processId, status: $status, createdFrom: $createdFrom, createdBefore: $createdBefore,
      failedNode: $failedNode, text: $text, minDurationMs: $minDurationMs, usedModel: $usedModel,
      searchMs: $searchMs, after: $after
    ) {
      nodes { id status triggerType createdAt finishedAt error { message } process { name } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

/** A search answers after this long with what it has, and the list then asks it to go on. */
export const SEARCH_MS = 150;
