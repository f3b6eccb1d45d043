import type { ConnectionType } from '@/model/connection-type';
import type { NodeCatalog } from '@/model/node-definition';
import { MANIFESTS } from './generated/manifests';

const OTHER_HEADING = 'Other services';

export const NODE_DEFINITIONS: NodeCatalog = new Map(
  MANIFESTS.flatMap(({ nodes }) => nodes).map((node) => [node.type, node]),
);

export const CONNECTION_TYPES: ReadonlyMap<string, ConnectionType> = new Map(
  MANIFESTS.flatMap(({ connectionTypes = [] }) => connectionTypes).map((each) => [each.type, each]),
);

export function connectionTypesByHeading(): [heading: string, types: ConnectionType[]][] {
  const groups = Map.groupBy(
    MANIFESTS.filter(({ connectionTypes }) => connectionTypes).toSorted(
      (a, b) => Number(!a.connectionHeading) - Number(!b.connectionHeading),
    ),
    ({ connectionHeading = OTHER_HEADING }) => connectionHeading,
  );
  return [...groups].map(([heading, manifests]) => [
    heading,
    manifests.flatMap(({ connectionTypes = [] }) => connectionTypes),
  ]);
}
