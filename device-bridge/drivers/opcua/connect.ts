import type { Socket } from 'node:net';
import {
  type ClientSession,
  type EndpointDescription,
  InMemoryCertificateKeyPairProvider,
  makeReverseClientTransportFactory,
  OPCUAClient,
  type OPCUAClientOptions,
  setErrorLogger,
  setWarningLogger,
} from 'node-opcua';
import { makePrivateKeyFromPem } from 'node-opcua-crypto';
import { formatDeviceAddress } from '@/device-bridge/core/definition/address';
import { readSettings } from '@/device-bridge/core/definition/settings';
import type { DriverContext } from '@/device-bridge/core/driver';
import { tryFor, unlessAborted } from '@/lib/abort';
import { opcuaSettings } from './definition/settings';
import { inWords } from './faults';
import { type Credentials, checkSignIn, chooseEndpoint, credentialsOf, trustedCertificate } from './security';

export interface OpcuaConnection {
  client: OPCUAClient;
  session: ClientSession;
  endpoint: EndpointDescription;
  close(): Promise<void>;
}

const CLOSE_TIMEOUT_MS = 2_000;
const SESSION_TIMEOUT_MS = 30_000;
const ANSWER_MS = 20_000;

// The library prints to standard output. What matters of it comes as an error too, and reaches the device's page.
setWarningLogger(() => {});
setErrorLogger(() => {});

/**
 * The client takes its sockets from the guard, always to the device's own address, so the addresses that a server
 * advertises are never dialled. With its keys in memory, it also writes no files.
 */
function openClient(
  { address, dialer, signal }: DriverContext,
  { client: own, applicationUri }: Credentials,
  security: Pick<OPCUAClientOptions, 'securityMode' | 'securityPolicy' | 'serverCertificate'>,
): Pick<OpcuaConnection, 'client' | 'close'> & { connect(url: string): Promise<void> } {
  let socket: Socket | undefined;
  const client = OPCUAClient.create({
    ...security,
    applicationName: 'Millrace',
    applicationUri,
    clientName: 'Millrace',
    certificateKeyPairProvider: new InMemoryCertificateKeyPairProvider(
      [own.certificate.raw],
      makePrivateKeyFromPem(own.key),
    ),
    transportFactory: makeReverseClientTransportFactory(async () => {
      if (!socket) throw new Error('The client has no socket.');
      return { socket, serverUri: '', endpointUrl: '' };
    }),
    connectionStrategy: { maxRetry: 0 },
    endpointMustExist: false,
    requestedSessionTimeout: SESSION_TIMEOUT_MS,
    defaultTransactionTimeout: ANSWER_MS,
  });
  async function close(): Promise<void> {
    await tryFor(CLOSE_TIMEOUT_MS, client.disconnect());
    socket?.destroy();
  }
  // Dialled first, as the library would put the guard's reason into words of its own.
  async function connect(url: string): Promise<void> {
    socket = (await dialer.dial(address, signal)).setNoDelay(true).on('error', () => {});
    await client.connect(url);
  }
  return { client, connect, close };
}

export async function connectOpcua(context: DriverContext): Promise<OpcuaConnection> {
  const settings = readSettings(opcuaSettings, context.settings);
  const credentials = credentialsOf(settings);
  const url = `opc.tcp://${formatDeviceAddress(context.address)}${settings.endpointPath.replace(/^(?=[^/])/, '/')}`;
  const step = <Result>(attempt: string, work: Promise<Result>): Promise<Result> =>
    unlessAborted(
      work.catch((error: unknown) => Promise.reject(inWords(attempt, error))),
      context.signal,
    );

  const scout = openClient(context, credentials, {});
  const offered = await step(
    'ask the server for its endpoints',
    scout.connect(url).then(() => scout.client.getEndpoints()),
  ).finally(scout.close);
  const endpoint = chooseEndpoint(offered, settings);
  const serverCertificate = trustedCertificate(endpoint, settings);

  const { client, connect, close } = openClient(context, credentials, {
    securityMode: endpoint.securityMode,
    securityPolicy: endpoint.securityPolicyUri ?? '',
    ...(serverCertificate && { serverCertificate }),
  });
  try {
    await step('open a channel to the server', connect(url));
    // Anyone on the way could have changed the first list. The sign-in goes by this one.
    const confirmed = await step('ask the server for its endpoints', client.getEndpoints());
    const alike = confirmed.filter(
      (each) =>
        each.securityMode === endpoint.securityMode && each.securityPolicyUri === endpoint.securityPolicyUri,
    );
    for (const each of alike) checkSignIn(each, settings);
    const session = await step('open a session with the server', client.createSession(credentials.user));
    return { client, session, endpoint, close };
  } catch (error) {
    await close();
    throw error;
  }
}
