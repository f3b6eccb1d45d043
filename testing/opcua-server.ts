import { X509Certificate } from 'node:crypto';
import { join } from 'node:path';
import { DataType, OPCUACertificateManager, OPCUAServer, VariantArrayType } from 'node-opcua';
import { afterAll } from 'vitest';
import { freePort, scratchFolder } from './server-process';

const VARIABLES = {
  Temperature: ['Float', 20.5],
  Setpoint: ['Int16', 0],
  Count: ['UInt32', 0],
  Running: ['Boolean', false],
  Recipe: ['String', ''],
  Serial: ['Int64', [0, 0]],
  Total: ['UInt64', [0, 0]],
  Started: ['DateTime', new Date(0)],
  Blob: ['ByteString', Buffer.of(0)],
  Levels: ['Int32', [0], VariantArrayType.Array],
  Model: ['String', 'Oven 9', VariantArrayType.Scalar, 'CurrentRead'],
};

/** node-opcua's server with an oven in it, until the test file ends. It advertises a port on which nothing listens. */
export async function startOpcuaServer() {
  const folder = scratchFolder('opcua');
  const [port, advertisedPort] = [await freePort(), await freePort()];
  let server = null;
  let oven = null;
  const variables = new Map();
  const values = new Map();

  function add(
    name,
    [type, first, arrayType = VariantArrayType.Scalar, accessLevel = 'CurrentRead | CurrentWrite'],
  ) {
    const variable = server.engine.addressSpace.getOwnNamespace().addVariable({
      componentOf: oven,
      nodeId: `s=${name}`,
      browseName: name,
      dataType: type,
      valueRank: arrayType === VariantArrayType.Array ? 1 : -1,
      accessLevel,
      userAccessLevel: accessLevel,
      minimumSamplingInterval: 0,
    });
    variables.set(name, { variable, dataType: DataType[type], arrayType });
    set(name, values.get(name) ?? first);
  }

  /** While the server is down, this is the value that it starts with. */
  function set(name, value) {
    const { variable, ...shape } = variables.get(name);
    values.set(name, value);
    if (server) variable.setValueFromSource({ ...shape, value });
  }

  async function start() {
    const manager = (name, accepts) =>
      new OPCUACertificateManager({
        rootFolder: join(folder, name),
        automaticallyAcceptUnknownCertificate: accepts,
      });
    server = new OPCUAServer({
      port,
      host: '127.0.0.1',
      hostname: '127.0.0.1',
      advertisedEndpoints: [`opc.tcp://127.0.0.1:${advertisedPort}`],
      serverInfo: { applicationUri: 'urn:oven' },
      serverCertificateManager: manager('own', false),
      userCertificateManager: manager('users', true),
      userManager: { isValidUser: (name, password) => name === 'operator' && password === 'sécret' },
      serverCapabilities: { operationLimits: { maxNodesPerRead: 8, maxMonitoredItemsPerCall: 8 } },
    });
    await server.initialize();
    const { addressSpace } = server.engine;
    oven = addressSpace
      .getOwnNamespace()
      .addObject({ organizedBy: addressSpace.rootFolder.objects, nodeId: 's=Oven', browseName: 'Oven' });
    for (const [name, variable] of Object.entries(VARIABLES)) add(name, variable);
    await server.start();
  }

  async function stop() {
    const stopping = server;
    server = null;
    await stopping?.shutdown(0);
  }

  afterAll(stop);
  await start();
  return {
    port,
    start,
    stop,
    add,
    set,
    get: (name) => variables.get(name).variable.readValue().value.value,
    fingerprint: new X509Certificate(server.getCertificate()).fingerprint256,
    trust: (pem) => server.serverCertificateManager.trustCertificate(new X509Certificate(pem).raw),
    /** The ids of the monitored items that there are, by their nodes' names. */
    monitored: () =>
      Object.fromEntries(
        Object.values(server.engine._sessions).flatMap(({ publishEngine }) =>
          publishEngine.subscriptions.flatMap(({ monitoredItems }) =>
            [...monitoredItems.values()].map((item) => [item.node.browseName.name, item.monitoredItemId]),
          ),
        ),
      ),
  };
}
