import type { Socket } from 'node:net';
import type SftpClient from 'ssh2-sftp-client';
import { unlessAborted } from '@/lib/abort';
import type { TesterContext } from '@/model/connection-type';
import { codeOf, messageOf, StepError } from '@/model/errors';
import { networkFailure } from '@/model/network-faults';
import { type Connector, testerOf } from '@/nodes/kit/connections/connector';
import { refusedBy } from '@/nodes/kit/connections/failure';
import { authorityOf } from '@/nodes/kit/connections/server-fields';
import { type SftpFields, sftpConnection } from './connection';
import { fingerprintOf, fingerprintsIn } from './host-key';

export interface Session {
  client: SftpClient;
  socket: Socket;
  /** Aborts when the connection ends. The library would wait for good for the answer to what is asked after that. */
  lost: AbortSignal;
}

/** SFTP's own statuses are numbers. The others are the library's, for a path that it has found wanting. */
const REFUSAL_CODES = /^([2348]|ENOENT|EACCES|ENOTDIR|ERR_BAD_PATH)$/;

function unknownHostKey(fingerprint: string, { host, hostKeys }: SftpFields): StepError {
  return new StepError(
    'HOST_KEY',
    hostKeys === undefined
      ? `The host key of ${host} is ${fingerprint}. If its operator confirms that, enter it under "Host keys".`
      : `${host} gave the host key ${fingerprint}, which is not the connection's. Nothing was sent; ask its operator whether the key has changed.`,
  );
}

async function open({ fields, network, signal }: TesterContext<SftpFields>): Promise<Session> {
  const { default: Client } = await import('ssh2-sftp-client');
  const { username, password, privateKey, passphrase, hostKeys } = fields;
  const socket = await network.dial(fields, signal);
  const hangUp = (): void => void socket.destroy();
  const ended = new AbortController();
  socket.on('error', hangUp).once('close', () => ended.abort(new Error('the connection was closed')));
  const client = new Client('sftp', { error: hangUp, end: hangUp, close: hangUp });
  // Many servers ask for a password only in this way.
  client.on('keyboard-interactive', (_name, _text, _language, prompts: unknown[], answer) =>
    answer(prompts.map(() => password)),
  );
  let stranger: string | undefined;
  const hostVerifier = (key: Buffer): boolean => {
    const fingerprint = fingerprintOf(key);
    if (!fingerprintsIn(hostKeys).includes(fingerprint)) stranger = fingerprint;
    return stranger === undefined;
  };
  const signIn = { username, password, privateKey, passphrase, tryKeyboard: password !== undefined };
  await unlessAborted(client.connect({ sock: socket, hostVerifier, ...signIn }), signal).catch(
    (error: unknown) => {
      hangUp();
      throw stranger ? unknownHostKey(stranger, fields) : error;
    },
  );
  return { client, socket, lost: ended.signal };
}

function explain(error: unknown, fields: SftpFields): StepError {
  // The library begins each message with the names of its own functions.
  const message = messageOf(error).replace(/^(\w+(->\w+)*: )+/, '');
  if (message.includes('authentication methods failed'))
    return refusedBy('SFTP', `the password or key is not that of ${fields.username}`);
  if (message.includes('privateKey'))
    return new StepError('CONNECTION', `The private key cannot be read. ${message}`);
  return REFUSAL_CODES.test(codeOf(error) ?? '')
    ? refusedBy('SFTP', message)
    : networkFailure(`use SFTP at ${authorityOf(fields)}`, new Error(message));
}

export const sftp: Connector<SftpFields, Session> = {
  connection: sftpConnection,
  client: {
    name: 'sftp',
    open,
    isUsable: ({ socket }) => !socket.destroyed,
    close: async ({ socket }) => socket.destroy(),
  },
  explain,
  marksSentItself: true,
};

export const sftpTester = testerOf(
  sftp,
  async ({ client }, { username }) => `Signed in as ${username}, in ${await client.cwd()}.`,
);
