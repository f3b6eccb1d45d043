import type { ResultOf } from 'gql.tada';
import { graphql } from '@/app/_api/graphql';

export const FACILITIES = graphql('query PlanFacilities { facilities(first: 1000) { nodes { id name } } }');

export const LAYOUT = graphql(`
  query PlanLayout($id: ID!) {
    facility(id: $id) {
      id
      floors { id name }
      currentZoneMap { zones { name floor points { x y } } }
      readers { floor device { name } placement { x y yaw } }
    }
  }
`);
export type Layout = NonNullable<ResultOf<typeof LAYOUT>['facility']>;

export const LOCATIONS = graphql(`
  query PlanItems($facilityId: ID!, $floor: String) {
    itemCounts(facilityId: $facilityId) { floor zone count }
    items(filter: { facilityId: $facilityId, floor: $floor, located: true }, first: 1000) {
      nodes { epc x y }
      pageInfo { hasNextPage }
    }
  }
`);
export type Locations = ResultOf<typeof LOCATIONS>;
