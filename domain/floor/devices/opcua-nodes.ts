import { isUnknownNode, nodeFault } from '@/device-bridge/drivers/opcua/definition/node-ids';
import {
  type OpcuaChild,
  type OpcuaReading,
  opcuaServer,
} from '@/device-bridge/drivers/opcua/definition/opcua-server';
import { type Actor, can } from '@/domain/access/actor';
import type { ChoiceSource } from '@/domain/resources/choices/source';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { opcuaTrigger } from '@/nodes/integrations/opcua/trigger';
import type { DeviceContext } from './context';
import { deviceCalled, noSuchDevice } from './routes';

const PUBLISHING_TIMEOUT_MS = 3_000;

async function askServer(
  context: DeviceContext,
  { organizationId }: Actor,
  reference: string,
  [action, parameters]: [string, JsonObject],
  signal?: AbortSignal,
): Promise<JsonObject> {
  const routes = await context.deviceRoutes.of(context, organizationId);
  const device = deviceCalled(routes, reference);
  if (!device) throw new Refusal('NOT_FOUND', noSuchDevice(routes, reference));
  if (device.definition.name !== opcuaServer.name)
    throw new Refusal('BAD_INPUT', `"${device.name}" is not an OPC UA server.`);
  const reply = await context.deviceTransport.invoke(
    { organizationId, deviceId: device.id },
    action,
    parameters,
    signal,
  );
  if (!reply.success || !isObject(reply.result))
    throw new Refusal('UNAVAILABLE', reply.error ?? 'The server gave no answer.');
  return reply.result;
}

export const OPCUA_NODE_CHOICES: ChoiceSource<DeviceContext> = {
  name: 'opcua.nodes',
  permission: 'device:read',
  async list(context, actor, { given: { device = '', parent }, search }) {
    const { children } = await askServer(context, actor, device, [
      'browse',
      { search, ...(parent && { nodeId: parent }) },
    ]);
    return (children as OpcuaChild[]).map(({ nodeId, name, dataType, hasChildren }) => ({
      value: nodeId,
      label: name,
      detail: dataType ?? undefined,
      hasChildren,
      isFolder: dataType === null,
    }));
  },
};

/** Refuses a file whose OPC UA trigger names a node that its server lacks. A server that cannot be asked stops nothing. */
export async function refuseUnknownNodes(context: DeviceContext, actor: Actor, file: Json): Promise<void> {
  const nodes = isObject(file) && Array.isArray(file.nodes) ? file.nodes.filter(isObject) : [];
  const config = opcuaTrigger.config.safeParse(
    nodes.find(({ type }) => type === opcuaTrigger.type)?.config,
  ).data;
  if (!config || !can(actor, 'device:read')) return;
  const { results } = await askServer(
    context,
    actor,
    config.device,
    ['read', { nodeIds: config.nodeIds }],
    AbortSignal.timeout(PUBLISHING_TIMEOUT_MS),
  ).catch(() => ({ results: [] }));
  const unknown = (results as OpcuaReading[]).find(({ statusCode }) => isUnknownNode(statusCode));
  if (unknown) throw new Refusal('BAD_INPUT', nodeFault(unknown.nodeId, unknown.statusCode));
}
