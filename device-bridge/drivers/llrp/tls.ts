import type { Duplex } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import { readAuthority } from '@/device-bridge/core/pem';
import { bareFingerprint, fingerprintOf, startTls } from '@/device-bridge/core/tls';
import { seconds } from '@/device-bridge/core/wording';
import type { ReaderSettings } from './definition/settings';

export interface Trust {
  /** In place of the public authorities. */
  ca: string | undefined;
  /** Upper-case hex with no separators. It alone decides, where it is given. */
  fingerprint: string;
}

/** Null without TLS. */
export function trustOf({ useTls, tlsCaCertificate, tlsFingerprint }: ReaderSettings): Trust | null {
  if (!useTls) return null;
  return { ca: readAuthority(tlsCaCertificate), fingerprint: bareFingerprint(tlsFingerprint) };
}

function checkCertificate(socket: TLSSocket, host: string, { fingerprint }: Trust): void {
  const shown = fingerprintOf(socket);
  if (fingerprint ? bareFingerprint(shown) === fingerprint : socket.authorized) return;
  if (fingerprint)
    throw new Error(`The reader's certificate is not the pinned one. Its SHA-256 fingerprint is ${shown}.`);
  const code = String(socket.authorizationError);
  const fault =
    { ERR_TLS_CERT_ALTNAME_INVALID: `is not made out to ${host}`, CERT_HAS_EXPIRED: 'has expired' }[code] ??
    `is not signed by a trusted authority (${code})`;
  throw new Error(
    `The reader's certificate ${fault}. Give its CA certificate in the settings, or check and pin its SHA-256 fingerprint, ${shown}.`,
  );
}

export function secure(
  stream: Duplex,
  host: string,
  trust: Trust,
  limitMs: number,
  signal: AbortSignal,
): Promise<Duplex> {
  const late = AbortSignal.timeout(limitMs);
  const peer = {
    noun: 'reader',
    host,
    usualPort: 'Readers take TLS on 5085.',
    // The check judges the certificate, since a pin can overrule the chain, and its error shows the fingerprint.
    options: { ca: trust.ca, rejectUnauthorized: false },
    check: (socket: TLSSocket) => checkCertificate(socket, host, trust),
  };
  return startTls(stream, peer, AbortSignal.any([signal, late])).catch((error: unknown) => {
    if (error !== late.reason) throw error;
    throw new Error(`The reader did not finish the TLS handshake in ${seconds(limitMs)}.`);
  });
}
