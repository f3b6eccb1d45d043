import type { UseQueryResult } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import { graphql, useRequest } from '@/app/_api/graphql';
import { DEFINITION, REFRESH_MS } from '../documents';

export const DEVICE = graphql(
  `query Device($id: ID!) {
    device(id: $id) {
      id name address simulated online statusMessage facts lastSeenAt settings passwordKeys credentialsIssuedAt
      job { recipeName facility { name } }
      site { id name online } statusChanges { online message at } definition { ...Definition }
    }
    deadLetters(deviceId: $id, first: 0) { totalCount }
    deviceObstacle
  }`,
  [DEFINITION],
);

export type DevicePage = ResultOf<typeof DEVICE>;
export type Device = NonNullable<DevicePage['device']>;

export function useDevice(id: string): UseQueryResult<DevicePage> {
  return useRequest(['device', id], DEVICE, { id }, { refetchInterval: REFRESH_MS });
}
