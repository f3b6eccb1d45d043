import { type QueryKey, type UseQueryOptions, type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { TadaDocumentNode } from 'gql.tada';
import { request, requestRootField } from './graphql';

type Options<Data> = Omit<UseQueryOptions<Data>, 'queryKey' | 'queryFn'>;

export function useRequest<Data, Variables>(
  queryKey: QueryKey,
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  options?: Options<NoInfer<Data>>,
): UseQueryResult<Data> {
  return useQuery({ ...options, queryKey, queryFn: () => request(document, variables) });
}

/** For a query with one root field, whose value it gives. */
export function useRootField<Data, Variables>(
  queryKey: QueryKey,
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  options?: Options<NoInfer<Data[keyof Data]>>,
): UseQueryResult<Data[keyof Data]> {
  return useQuery({ ...options, queryKey, queryFn: () => requestRootField(document, variables) });
}
