import { setTimeout } from 'node:timers/promises';
import { AttributeIds, coerceNodeId, MessageSecurityMode, VariableIds } from 'node-opcua';
import { readSettings } from '@/device-bridge/core/definition/settings';
import type { DeviceDriver, DeviceSession, DriverContext } from '@/device-bridge/core/driver';
import { rethrowAfter, unlessAborted, untilAborted } from '@/lib/abort';
import type { JsonObject } from '@/lib/json';
import { AddressSpace } from './address-space';
import { browse } from './browse';
import { connectOpcua, type OpcuaConnection } from './connect';
import type { OpcuaWatch } from './definition/opcua-server';
import { opcuaSettings } from './definition/settings';
import { type LastSeen, Monitors } from './monitors';
import { read, write } from './read-write';
import { credentialsOf, policyName } from './security';
import { variantToJson } from './values';

const HEARTBEAT_MS = 5_000;
const SILENCE_MS = 15_000;

const ACTIONS = { read, write, browse };

const BUILD_INFO = {
  make: VariableIds.Server_ServerStatus_BuildInfo_ManufacturerName,
  model: VariableIds.Server_ServerStatus_BuildInfo_ProductName,
  version: VariableIds.Server_ServerStatus_BuildInfo_SoftwareVersion,
  namespaces: VariableIds.Server_NamespaceArray,
};

async function factsOf(space: AddressSpace, { endpoint }: OpcuaConnection): Promise<JsonObject> {
  const values = await space.read(
    Object.values(BUILD_INFO).map((id) => coerceNodeId(id)),
    AttributeIds.Value,
  );
  const names = Object.keys(BUILD_INFO);
  return {
    ...Object.fromEntries(values.map(({ value }, index) => [names[index], variantToJson(value)])),
    securityMode: MessageSecurityMode[endpoint.securityMode],
    securityPolicy: policyName(endpoint.securityPolicyUri),
  };
}

/** Keeps the session alive, and rejects once it is not: a pulled cable closes no socket. */
async function beat({ session }: AddressSpace, ended: AbortSignal): Promise<void> {
  for (;;) {
    await setTimeout(HEARTBEAT_MS, undefined, { signal: ended });
    await unlessAborted(
      session.read({ nodeId: VariableIds.Server_ServerStatus_State }),
      AbortSignal.timeout(SILENCE_MS),
    );
  }
}

async function setUp(connection: OpcuaConnection, context: DriverContext): Promise<DeviceSession> {
  const { memory } = context;
  const ending = new AbortController();
  const ended = ending.signal;
  const end = (reason: Error): void => ending.abort(reason);
  connection.client.on('close', () => end(new Error('The server closed the connection.')));
  const space = await unlessAborted(AddressSpace.of(connection.session), context.signal);
  const facts = await unlessAborted(factsOf(space, connection), context.signal);
  beat(space, ended).catch(() => end(new Error('The server has stopped answering.')));

  memory.lastSeen ??= {};
  const monitors = new Monitors(space, context, memory.lastSeen as LastSeen, end);
  return {
    facts,
    lost: untilAborted(ended),
    invoke: (action, parameters, signal) =>
      unlessAborted(ACTIONS[action as keyof typeof ACTIONS](space, parameters, signal), ended),
    watch: (watches) => unlessAborted(monitors.sync(watches as Record<string, OpcuaWatch>), ended),
    async configure(next) {
      credentialsOf(readSettings(opcuaSettings, next));
      setImmediate(() => end(new Error('Connecting again, with the new settings.')));
    },
    close() {
      end(new Error('The connection to the server was closed.'));
      return connection.close();
    },
  };
}

export const driver: DeviceDriver = {
  async connect(context) {
    const connection = await connectOpcua(context);
    return setUp(connection, context).catch(rethrowAfter(() => connection.close()));
  },
};
