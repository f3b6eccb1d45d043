import { useQueries } from '@tanstack/react-query';
import { useMemo } from 'react';
import { schemaShape } from '@/formats/schemas/shape';
import { isObject, type Json } from '@/lib/json';
import type { Schema } from '@/model/schema';
import { graphql, request } from './graphql';
import { useViewer } from './use-viewer';

const BY_NAME = graphql('query SchemaByName($name: String!) { schemaByName(name: $name) { blocks } }');

function dataOf(results: { data: Json | undefined }[]): (Json | undefined)[] {
  return results.map(({ data }) => data);
}

/** The schemas that nodes' `schema` fields name or hold, as far as they are known. Keep `given` the same between renders. */
export function useSchemas(given: readonly (Json | undefined)[]): Schema[] {
  const mayRead = useViewer().can('schema:read');
  const names = new Set(given.filter((each) => typeof each === 'string'));
  const stored = useQueries({
    queries: [...names].map((name) => ({
      queryKey: ['schemas', 'named', name],
      queryFn: async (): Promise<Json> => (await request(BY_NAME, { name })).schemaByName,
      enabled: mayRead,
      // It is edited in another tab.
      refetchOnWindowFocus: 'always' as const,
    })),
    combine: dataOf,
  });
  return useMemo(
    () => [...given, ...stored].filter(isObject).flatMap((each) => schemaShape.safeParse(each).data ?? []),
    [given, stored],
  );
}
