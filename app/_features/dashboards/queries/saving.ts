import { type UseQueryResult, useQuery, useQueryClient } from '@tanstack/react-query';
import { request } from '@/app/_api/graphql';
import { useMerge } from '@/app/_api/use-edit';
import { findInPages, pagesOf, readPages } from '@/app/_api/use-pages';
import type { Json } from '@/lib/json';
import type { QueryDefinition } from '@/model/dashboards/query';
import { CREATE_QUERY, SAVED_QUERIES, type SavedQuery, UPDATE_QUERY } from '../tiles/documents';
import { RESULTS_KEY } from '../tiles/tile-card';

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

const readQueries = pagesOf(SAVED_QUERIES, { first: 500 });

/** Never older than the form that starts from one of them. */
export function useSavedQueries(): UseQueryResult<SavedQuery[]> {
  return useQuery({ queryKey: [...QUERIES_KEY, 'all'], queryFn: () => readPages(readQueries), gcTime: 0 });
}

type Values = Pick<SavedQuery, 'name' | 'definition'>;

function valuesOf({ name, definition }: SavedQuery): Values {
  return { name, definition };
}

/** The function saves what a draft has changed, and gives its id. */
export function useSaveQuery(): (draft: QueryDraft) => Promise<string> {
  const client = useQueryClient();
  const merge = useMerge<Values>({ definition: 'the query' });

  async function update(saved: SavedQuery, edited: Values): Promise<string> {
    const current = await findInPages(saved.id, readQueries);
    if (!current) throw new Error('While this was open, someone deleted its query. Nothing was saved.');
    const { changes } = merge({ opened: valuesOf(saved), edited, current: valuesOf(current) });
    if (Object.keys(changes).length > 0) await request(UPDATE_QUERY, { id: saved.id, ...changes });
    return saved.id;
  }

  return async ({ saved, name, definition }) => {
    const edited = { name, definition: definition as Json };
    const id = saved
      ? await update(saved, edited)
      : (await request(CREATE_QUERY, edited)).createSavedQuery.id;
    void client.invalidateQueries({ queryKey: QUERIES_KEY });
    void client.resetQueries({ queryKey: [...RESULTS_KEY, id] });
    return id;
  };
}
