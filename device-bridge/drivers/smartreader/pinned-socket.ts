import type { TLSSocket } from 'node:tls';
import type { DriverContext } from '@/device-bridge/core/driver';
import { bareFingerprint, fingerprintOf, startTls } from '@/device-bridge/core/tls';

// The stream may be silent for days, so only TCP can tell that something between has dropped it.
const PROBE_AFTER_MS = 15_000;

function checkPin(socket: TLSSocket, pinned: string): void {
  const shown = fingerprintOf(socket);
  if (!pinned)
    throw new Error(
      `Confirm that this is the reader: check its certificate's SHA-256 fingerprint, and paste it into the settings as the pinned certificate. It is ${shown}`,
    );
  if (bareFingerprint(shown) !== bareFingerprint(pinned))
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
  const peer = {
    noun: 'reader',
    host: address.host,
    usualPort: 'SmartReader listens on 8443.',
    // No authority signs the certificate that comes with the application, so the pin alone decides.
    options: { rejectUnauthorized: false },
    check: (socket: TLSSocket) => checkPin(socket, pinned),
  };
  return startTls(plain, peer, signal);
}
