import { once } from 'node:events';
import { isIP } from 'node:net';
import { connect, type TLSSocket } from 'node:tls';
import type { DriverContext } from '@/model/devices/driver';
import { codeOf } from '@/model/errors';
import { networkFailure } from '@/model/network-faults';

// The stream may be silent for days, so only TCP can tell that something between has dropped it.
const PROBE_AFTER_MS = 15_000;

function checkPin(socket: TLSSocket, pinned: string): void {
  const bare = (fingerprint: string): string => fingerprint.replace(/[: ]/g, '').toUpperCase();
  const shown = socket.getPeerX509Certificate()?.fingerprint256 ?? 'missing';
  if (!pinned)
    throw new Error(
      `Confirm that this is the reader: check its certificate's SHA-256 fingerprint, and paste it into the settings as the pinned certificate. It is ${shown}`,
    );
  if (bare(shown) !== bare(pinned))
    throw new Error(
      `The reader's certificate is not the pinned one, so no password was sent. Its SHA-256 fingerprint is ${shown}`,
    );
}

/** A connection on which nothing has been sent, to the holder of the pinned certificate and no other. */
export async function dialPinned(
  { address, dialer }: Pick<DriverContext, 'address' | 'dialer'>,
  pinned: string,
  signal: AbortSignal,
): Promise<TLSSocket> {
  const plain = (await dialer.dial(address, signal)).setNoDelay(true).setKeepAlive(true, PROBE_AFTER_MS);
  const { host } = address;
  // No authority signs the certificate that comes with the application, so the pin alone decides.
  const socket = connect({
    socket: plain,
    ...(!isIP(host) && { servername: host }),
    rejectUnauthorized: false,
  });
  try {
    await once(socket, 'secureConnect', { signal }).catch((error: unknown) => {
      signal.throwIfAborted();
      if (/WRONG_VERSION|PACKET_LENGTH|RECORD/.test(codeOf(error) ?? ''))
        throw new Error('The reader does not speak TLS on this port. SmartReader listens on 8443.');
      throw networkFailure('set up TLS with the reader', error);
    });
    checkPin(socket, pinned);
    return socket;
  } catch (error) {
    socket.on('error', () => {}).destroy();
    plain.destroy();
    throw error;
  }
}
