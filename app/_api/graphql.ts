import {
  type QueryKey,
  type UseQueryOptions,
  type UseQueryResult,
  useQuery,
  useQueryClient,
} from '@tanstack/react-query';
import { initGraphQLTada, type TadaDocumentNode } from 'gql.tada';
import { print } from 'graphql';
import { readJson } from '@/formats/parse-json';
import type { introspection } from '@/graphql/schema-types';
import type { Json } from '@/lib/json';
import { EXACT_NUMBERS_HEADER } from '@/lib/long-number';
import { createStreamClient, postGraphql } from './transport';

export const graphql = initGraphQLTada<{
  introspection: introspection;
  scalars: { JSON: Json; DateTime: string };
  disableMasking: true;
}>();

export class ApiError extends Error {
  constructor(
    message: string,
    readonly code: string,
    /** The input field that it is about, if it is about one. */
    readonly field?: string,
  ) {
    super(message);
  }
}

interface Result<Data> {
  data?: Data;
  errors?: { message: string; extensions?: { code?: string; field?: string } }[];
}

export async function request<Data, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: Variables,
): Promise<Data> {
  const result: Result<Data> = await postGraphql(
    { query: print(document), variables },
    { headers: { [EXACT_NUMBERS_HEADER]: 'true' } },
  )
    .then(async (response) => readJson<Result<Data>>(await response.text()))
    .catch(() =>
      Promise.reject(new ApiError('Millrace is not answering. Check your connection.', 'UNAVAILABLE')),
    );

  const [error] = result.errors ?? [];
  if (!error) return result.data as Data;
  const { code = 'UNKNOWN', field } = error.extensions ?? {};
  if (code === 'UNAUTHENTICATED')
    location.assign(`/login?next=${encodeURIComponent(location.pathname + location.search)}`);
  throw new ApiError(error.message, code, field);
}

/** For an operation with one root field, whose value it gives. */
export async function requestRootField<Data, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: Variables,
): Promise<Data[keyof Data]> {
  return Object.values((await request(document, variables)) as object)[0];
}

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

/** Gives the function that asks again for every query whose key begins so. */
export function useRefresh(...queryKey: readonly unknown[]): () => Promise<void> {
  const client = useQueryClient();
  return () => client.invalidateQueries({ queryKey });
}

const RECONNECT_MS = 1_000;

/** Keeps reconnecting until the subscription completes. Gives the function that ends it. */
export function subscribe<Data, Variables extends Record<string, unknown>>(
  document: TadaDocumentNode<Data, Variables>,
  variables: Variables,
  handlers: { onData(data: Data): void; onInterrupted(): void },
): () => void {
  const client = createStreamClient({
    retryAttempts: Number.POSITIVE_INFINITY,
    retry() {
      handlers.onInterrupted();
      return new Promise((resolve) => setTimeout(resolve, RECONNECT_MS));
    },
  });
  client.subscribe<Data>(
    { query: print(document), variables },
    { next: ({ data }) => data && handlers.onData(data), error: handlers.onInterrupted, complete: () => {} },
  );
  return () => client.dispose();
}
