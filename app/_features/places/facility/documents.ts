import type { ResultOf } from 'gql.tada';
import { graphql } from '@/app/_api/graphql';

export const FACILITY = graphql(`
  query Facility($id: ID!) {
    facility(id: $id) {
      id name floors { id name } zoneMaps { id name current revision zones { name floor points { x y } } }
      readers {
        device { id name online } type floor readerZone antennaZones { antenna zone } placement { x y z yaw pitch roll }
      }
    }
  }
`);
export type Facility = NonNullable<ResultOf<typeof FACILITY>['facility']>;
export type Floor = Facility['floors'][number];
export type Reader = Facility['readers'][number];
export type ZoneMap = Facility['zoneMaps'][number];

export const CREATE_MAP = graphql(`
  mutation CreateZoneMap($facilityId: ID!, $name: String!, $zones: [ZoneInput!]) {
    createZoneMap(facilityId: $facilityId, name: $name, zones: $zones) { id }
  }
`);
export const UPDATE_MAP = graphql(`
  mutation UpdateZoneMap($id: ID!, $name: String, $zones: [ZoneInput!], $revision: Int) {
    updateZoneMap(id: $id, name: $name, zones: $zones, revision: $revision) { id }
  }
`);

export const PICTURE = graphql(
  'query FloorPicture($id: ID!) { floorPicture(floorId: $id) { url x y width height } }',
);
