import { once } from 'node:events';
import { isIP } from 'node:net';
import type { Duplex } from 'node:stream';
import { type ConnectionOptions, connect, type TLSSocket } from 'node:tls';
import { codeOf } from '@/model/errors';
import { networkFailure } from '@/model/network-faults';

export interface TlsPeer {
  /** What errors call it, as in "reader". */
  noun: string;
  host: string;
  /** A sentence that says where its kind takes TLS. */
  usualPort: string;
  options: ConnectionOptions;
  /** Throws if the certificate will not do. */
  check?(socket: TLSSocket): void;
}

/** Upper-case hex with no separators, however it was pasted. */
export function bareFingerprint(fingerprint: string): string {
  return fingerprint.replace(/[:\s]/g, '').toUpperCase();
}

export function fingerprintOf(socket: TLSSocket): string {
  return socket.getPeerX509Certificate()?.fingerprint256 ?? 'missing';
}

/** Nothing is read or sent before the certificate has passed. On failure the stream is closed. */
export async function startTls(
  stream: Duplex,
  { noun, host, usualPort, options, check }: TlsPeer,
  signal: AbortSignal,
): Promise<TLSSocket> {
  const socket = connect({ ...options, socket: stream, host, ...(!isIP(host) && { servername: host }) });
  try {
    await once(socket, 'secureConnect', { signal }).catch((error: unknown) => {
      signal.throwIfAborted();
      const code = codeOf(error) ?? '';
      if (/WRONG_VERSION|PACKET_LENGTH|RECORD/.test(code))
        throw new Error(`The ${noun} does not speak TLS on this port. ${usualPort}`);
      if (code === 'ECONNRESET')
        throw new Error(
          `The ${noun} closed the connection, and may not speak TLS on this port. ${usualPort}`,
        );
      throw networkFailure(`set up TLS with the ${noun}`, error);
    });
    check?.(socket);
    return socket;
  } catch (error) {
    socket.on('error', () => {}).destroy();
    stream.destroy();
    throw error;
  }
}
