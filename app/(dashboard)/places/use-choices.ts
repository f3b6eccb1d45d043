import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import { graphql, request } from '@/app/_api/graphql';

const CHOICES = graphql(`
  query PlaceChoices {
    facilities(first: 500) { nodes { id name } }
    recipes(first: 200) { nodes { id name } }
    readerConfigurations(first: 200) { nodes { id name operation } }
  }
`);

const DEVICES = graphql(`
  query ReaderChoices($after: String) {
    devices(first: 100, after: $after) { nodes { id name place { type } } pageInfo { hasNextPage endCursor } }
  }
`);

export type Choices = ResultOf<typeof CHOICES> & { devices: ResultOf<typeof DEVICES>['devices']['nodes'] };

async function devicesAfter(after: string | null): Promise<Choices['devices']> {
  const { nodes, pageInfo } = (await request(DEVICES, { after })).devices;
  return pageInfo.hasNextPage ? [...nodes, ...(await devicesAfter(pageInfo.endCursor))] : nodes;
}

/** All that the forms' lists offer. It is never older than the form, whose lists start with what is there. */
export function useChoices(): UseQueryResult<Choices> {
  return useQuery({
    queryKey: ['places', 'choices'],
    queryFn: async () => ({ ...(await request(CHOICES, {})), devices: await devicesAfter(null) }),
    gcTime: 0,
  });
}

export function namesById(items: readonly { id: string; name: string }[]): Record<string, string> {
  return Object.fromEntries(items.map(({ id, name }) => [id, name]));
}
