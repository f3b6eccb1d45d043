import { type UseQueryResult, useQuery, useQueryClient } from '@tanstack/react-query';
import { request } from '@/app/_api/graphql';
import { CREATE_QUERY, SAVED_QUERIES, type SavedQuery, UPDATE_QUERY } from '@/app/_dashboards/documents';
import { RESULTS_KEY } from '@/app/_dashboards/tile-card';
import type { QueryDefinition } from '@/model/dashboards/query';
import type { Json } from '@/model/json';

export const QUERIES_KEY = ['saved queries'];

export interface QueryDraft {
  /** Null for a new one. */
  saved: SavedQuery | null;
  name: string;
  /** Null if the viewer may not see it. */
  definition: QueryDefinition | null;
}

export function draftOf(saved: SavedQuery): QueryDraft {
  return { saved, name: saved.name, definition: saved.definition as QueryDefinition | null };
}

async function queriesAfter(after: string | null): Promise<SavedQuery[]> {
  const { nodes, pageInfo } = (await request(SAVED_QUERIES, { first: 500, after })).savedQueries;
  return pageInfo.hasNextPage ? [...nodes, ...(await queriesAfter(pageInfo.endCursor))] : nodes;
}

/** Never older than the form that starts from one of them. */
export function useSavedQueries(): UseQueryResult<SavedQuery[]> {
  return useQuery({ queryKey: [...QUERIES_KEY, 'all'], queryFn: () => queriesAfter(null), gcTime: 0 });
}

/** The function saves a draft if it has changed, and gives its id. */
export function useSaveQuery(): (draft: QueryDraft) => Promise<string> {
  const client = useQueryClient();
  return async ({ saved, name, ...draft }) => {
    const definition = draft.definition as Json;
    if (saved?.name === name && JSON.stringify(saved.definition) === JSON.stringify(definition))
      return saved.id;
    const { id } = saved
      ? (await request(UPDATE_QUERY, { id: saved.id, name, definition })).updateSavedQuery
      : (await request(CREATE_QUERY, { name, definition })).createSavedQuery;
    void client.invalidateQueries({ queryKey: QUERIES_KEY });
    void client.resetQueries({ queryKey: [...RESULTS_KEY, id] });
    return id;
  };
}
