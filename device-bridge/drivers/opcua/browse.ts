import {
  AttributeIds,
  type BrowseDescriptionOptions,
  BrowseDirection,
  type BrowseResult,
  NodeClass,
  NodeId,
  type ReferenceDescription,
  ReferenceTypeIds,
} from 'node-opcua';
import type { JsonObject } from '@/lib/json';
import type { AddressSpace } from './address-space';
import { nodeFault } from './definition/node-ids';
import { type OpcuaChild, opcuaBrowse } from './definition/opcua-server';

const MAX_LISTED = 250;
const MAX_SEARCHED = 50_000;
const ALL_FIELDS = 63;

function below(nodeId: NodeId): BrowseDescriptionOptions {
  return {
    nodeId,
    browseDirection: BrowseDirection.Forward,
    referenceTypeId: ReferenceTypeIds.HierarchicalReferences,
    includeSubtypes: true,
    nodeClassMask: NodeClass.Object | NodeClass.Variable,
    resultMask: ALL_FIELDS,
  };
}

function nameOf({ displayName, browseName }: ReferenceDescription): string {
  return displayName.text || browseName.name || '';
}

function idOf({ nodeId }: ReferenceDescription): NodeId {
  return new NodeId(nodeId.identifierType, nodeId.value, nodeId.namespace);
}

/** A server has few of these, and keeps each until it is told. */
async function release({ session }: AddressSpace, results: BrowseResult[]): Promise<void> {
  const points = results.flatMap(({ continuationPoint }) =>
    continuationPoint?.length ? [continuationPoint] : [],
  );
  if (points.length > 0) await session.browseNext(points, true);
}

async function referencesBelow(space: AddressSpace, written: string): Promise<ReferenceDescription[]> {
  const [target] = await space.locate([written]);
  if (!target?.nodeId) throw new Error(nodeFault(written, 'BadNodeIdUnknown'));
  let page = await space.session.browse(below(target.nodeId));
  if (!page.statusCode.isGood()) throw new Error(nodeFault(written, page.statusCode.name));
  let references = page.references ?? [];
  while (page.continuationPoint?.length && page.references?.length && references.length < MAX_SEARCHED) {
    page = await space.session.browseNext(page.continuationPoint, false);
    references = references.concat(page.references ?? []);
  }
  await release(space, [page]);
  // One node may be reached by two references, and one may lie on another server.
  const local = references.filter(({ nodeId }) => !nodeId.serverIndex);
  return [...new Map(local.map((each) => [each.nodeId.toString(), each])).values()];
}

async function typeNames(space: AddressSpace, variables: NodeId[]): Promise<string[]> {
  const types = (await space.read(variables, AttributeIds.DataType)).map(
    ({ value }) => value.value as NodeId | null,
  );
  const names = await space.read(
    types.map((type) => type ?? undefined),
    AttributeIds.BrowseName,
  );
  return names.map(({ value }) => value.value?.name ?? 'Variable');
}

export async function browse(space: AddressSpace, parameters: JsonObject): Promise<JsonObject> {
  const { nodeId, search } = opcuaBrowse.parse(parameters);
  const wanted = search.trim().toLowerCase();
  const found = (await referencesBelow(space, nodeId)).filter((each) =>
    nameOf(each).toLowerCase().includes(wanted),
  );
  const listed = found.slice(0, MAX_LISTED);
  const variables = listed.filter(({ nodeClass }) => nodeClass === NodeClass.Variable);
  const types = await typeNames(space, variables.map(idOf));
  const members = await space.inBatches(variables.map(idOf), async (batch) => {
    const results = await space.session.browse(batch.map(below));
    await release(space, results);
    return results;
  });
  const children = listed.map((each): OpcuaChild => {
    const index = variables.indexOf(each);
    return {
      nodeId: idOf(each).toString(),
      name: nameOf(each),
      dataType: types[index] ?? null,
      hasChildren: index < 0 || Boolean(members[index]?.references?.length),
    };
  });
  return { children, hasMore: found.length > listed.length };
}
