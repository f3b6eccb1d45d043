import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { createContext, useContext } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import type { JsonObject } from '@/lib/json';
import { type Choice, matching } from '@/model/choices';
import type { ChoicesHint } from '@/model/form-hints';
import { inWords } from '../controls/form-model';

const CHOICES = graphql(`
  query Choices($source: String!, $given: JSON, $search: String) {
    choices(source: $source, given: $given, search: $search) { nodes { value label detail hasChildren isFolder } hasMore }
  }
`);

const FRESH_MS = 30_000;

/** The values of the fields beside this one, and of those beside each object that it is in. */
export const SiblingsContext = createContext<JsonObject>({});

export interface Choices {
  found: Choice[];
  hasMore: boolean;
  isLoading: boolean;
  /** Why nothing can be asked yet. */
  unavailableReason: string | undefined;
  error: string | undefined;
  reload(): void;
}

function unavailableReasonIn(siblings: JsonObject, names: readonly string[]): string | undefined {
  for (const name of names) {
    const value = siblings[name];
    const words = inWords(name).toLowerCase();
    if (typeof value !== 'string' || value === '') return `Choose the ${words} first.`;
    if (value.includes('{{')) return `There is no list, as the ${words} is an expression.`;
  }
  return undefined;
}

export function useChoices(
  { source, dependsOn = [], narrowedBy = [] }: ChoicesHint,
  search: string,
  isWanted: boolean,
  parent?: string,
): Choices {
  const siblings = useContext(SiblingsContext);
  const unavailableReason = unavailableReasonIn(siblings, dependsOn);
  const known = [...dependsOn, ...narrowedBy].filter((name) => !unavailableReasonIn(siblings, [name]));
  const given = {
    ...Object.fromEntries(known.map((name) => [name, String(siblings[name])])),
    ...(parent && { parent }),
  };
  const queryFor = (text: string) => ({
    queryKey: ['choices', source, given, text],
    queryFn: async () => (await request(CHOICES, { source, given, search: text })).choices,
    staleTime: FRESH_MS,
    retry: false,
  });
  const all = useQuery({ ...queryFor(''), enabled: isWanted && !unavailableReason });
  // The server is asked to search only if it did not send them all.
  const isSearchedThere = Boolean(all.data?.hasMore) && search.trim() !== '';
  const searched = useQuery({
    ...queryFor(search.trim()),
    enabled: isSearchedThere,
    placeholderData: keepPreviousData,
  });
  const { data, error, isFetching, refetch } = isSearchedThere ? searched : all;
  const listed = (unavailableReason ? [] : (data?.nodes ?? [])).map((each) => ({
    ...each,
    detail: each.detail ?? undefined,
  }));
  return {
    found: matching(listed, search),
    hasMore: data?.hasMore ?? false,
    isLoading: isFetching,
    unavailableReason,
    error: isFetching ? undefined : error?.message,
    reload: () => void refetch(),
  };
}
