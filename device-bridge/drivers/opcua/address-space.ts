import {
  AttributeIds,
  type ClientSession,
  coerceNodeId,
  DataType,
  DataValue,
  type NodeId,
  StatusCodes,
  VariableIds,
} from 'node-opcua';
import { describe } from '@/lib/json';
import { NODE_ID_FORM, parseNodeId } from './definition/node-ids';
import type { OpcuaReading } from './definition/opcua-server';
import { timeOf, variantToJson } from './values';

/** A node as a user wrote it, and as this server numbers it. */
export interface Target {
  written: string;
  identifier: string;
  /** Undefined if the server lacks its namespace. */
  nodeId: NodeId | undefined;
}

const USUAL_BATCH = 100;

/** A session, with what must be known of its server to ask it about nodes. */
export class AddressSpace {
  private constructor(
    readonly session: ClientSession,
    private readonly batchSize: number,
  ) {}

  static async of(session: ClientSession): Promise<AddressSpace> {
    const limits = await session.read(
      [
        VariableIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerRead,
        VariableIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerWrite,
        VariableIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerBrowse,
        VariableIds.Server_ServerCapabilities_OperationLimits_MaxMonitoredItemsPerCall,
      ].map((id) => ({ nodeId: id, attributeId: AttributeIds.Value })),
    );
    return new AddressSpace(
      session,
      Math.min(...limits.map(({ value }) => Number(value.value) || USUAL_BATCH), USUAL_BATCH),
    );
  }

  async locate(nodeIds: string[]): Promise<Target[]> {
    const addresses = nodeIds.map((written) => {
      const address = parseNodeId(written);
      if (!address) throw new Error(`Expected ${NODE_ID_FORM}, but got ${describe(written)}.`);
      return { written, ...address };
    });
    // Read each time, as loading a program into a PLC may add namespaces.
    const uris: string[] = addresses.some(({ namespace }) => typeof namespace === 'string')
      ? ((await this.session.read({ nodeId: VariableIds.Server_NamespaceArray })).value.value ?? [])
      : [];
    return addresses.map(({ written, namespace, identifier }) => {
      const index = typeof namespace === 'string' ? uris.indexOf(namespace) : namespace;
      return {
        written,
        identifier,
        nodeId: index < 0 ? undefined : coerceNodeId(`ns=${index};${identifier}`),
      };
    });
  }

  /** No request holds more nodes than the server says that it takes. */
  async inBatches<Item, Result>(items: Item[], ask: (batch: Item[]) => Promise<Result[]>): Promise<Result[]> {
    const results: Result[] = [];
    for (let at = 0; at < items.length; at += this.batchSize)
      results.push(...(await ask(items.slice(at, at + this.batchSize))));
    return results;
  }

  /** One for each node, in order. */
  async read(nodeIds: (NodeId | undefined)[], attributeId: AttributeIds): Promise<DataValue[]> {
    const asked = nodeIds.flatMap((nodeId) => (nodeId ? [{ nodeId, attributeId }] : []));
    const answers = (await this.inBatches(asked, (batch) => this.session.read(batch))).values();
    return nodeIds.map(
      (nodeId) =>
        (nodeId && answers.next().value) ?? new DataValue({ statusCode: StatusCodes.BadNodeIdUnknown }),
    );
  }
}

export function readingOf({ written, identifier, nodeId }: Target, data: DataValue): OpcuaReading {
  return {
    value: variantToJson(data.value),
    nodeId: written,
    namespaceIndex: nodeId?.namespace ?? null,
    identifier,
    dataType: DataType[data.value.dataType],
    sourceTimestamp: timeOf(data.sourceTimestamp),
    serverTimestamp: timeOf(data.serverTimestamp),
    statusCode: data.statusCode.name,
  };
}
