import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import { graphql, request } from '@/app/_api/graphql';
import { allReaders, type ReaderChoice } from '../devices/all-readers';

const CHOICES = graphql(`
  query PlaceChoices {
    facilities(first: 500) { nodes { id name } }
    recipes(first: 200) { nodes { id name } }
    readerConfigurations(first: 200) { nodes { id name operation } }
  }
`);

export type Choices = ResultOf<typeof CHOICES> & { devices: ReaderChoice[] };

/** All that the forms' lists offer. It is never older than the form, whose lists start with what is there. */
export function useChoices(): UseQueryResult<Choices> {
  return useQuery({
    queryKey: ['places', 'choices'],
    queryFn: async () => ({ ...(await request(CHOICES, {})), devices: await allReaders() }),
    gcTime: 0,
  });
}
