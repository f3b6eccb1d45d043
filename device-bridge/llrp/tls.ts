import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { isIP } from 'node:net';
import type { Duplex } from 'node:stream';
import { connect, type TLSSocket } from 'node:tls';
import { codeOf } from '@/model/errors';
import { networkFailure } from '@/model/network-faults';
import { seconds } from './patience';
import type { ReaderSettings } from './settings';

export interface Trust {
  /** In place of the public authorities. */
  ca: string | undefined;
  /** Upper-case hex with no separators. It alone decides, where it is given. */
  fingerprint: string;
}

function bare(fingerprint: string): string {
  return fingerprint.replace(/[: ]/g, '').toUpperCase();
}

/** Null without TLS. */
export function trustOf({ useTls, tlsCaCertificate, tlsFingerprint }: ReaderSettings): Trust | null {
  if (!useTls) return null;
  const ca = tlsCaCertificate.trim().replace(/^[ \t]+/gm, '') || undefined;
  try {
    if (ca) new X509Certificate(ca);
  } catch {
    throw new Error('The CA certificate is not in PEM: paste it whole, from -----BEGIN CERTIFICATE----- on.');
  }
  return { ca, fingerprint: bare(tlsFingerprint) };
}

function checkCertificate(socket: TLSSocket, host: string, { fingerprint }: Trust): void {
  const shown = socket.getPeerX509Certificate()?.fingerprint256 ?? 'missing';
  if (fingerprint ? bare(shown) === fingerprint : socket.authorized) return;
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

/** Nothing is read or sent before the certificate has passed. On failure the stream is closed. */
export async function secure(
  stream: Duplex,
  host: string,
  trust: Trust,
  limitMs: number,
  signal: AbortSignal,
): Promise<Duplex> {
  // The certificate is judged below, where a pin can overrule the chain and the error can show the fingerprint.
  const socket = connect({
    socket: stream,
    host,
    ...(!isIP(host) && { servername: host }),
    ca: trust.ca,
    rejectUnauthorized: false,
  });
  const late = AbortSignal.timeout(limitMs);
  try {
    await once(socket, 'secureConnect', { signal: AbortSignal.any([signal, late]) }).catch(
      (error: unknown) => {
        signal.throwIfAborted();
        if (late.aborted)
          throw new Error(`The reader did not finish the TLS handshake in ${seconds(limitMs)}.`);
        if (/WRONG_VERSION|PACKET_LENGTH|RECORD/.test(codeOf(error) ?? ''))
          throw new Error('The reader does not speak TLS on this port. Readers take TLS on 5085.');
        throw networkFailure('set up TLS with the reader', error);
      },
    );
    checkCertificate(socket, host, trust);
    return socket;
  } catch (error) {
    socket.on('error', () => {}).destroy();
    stream.destroy();
    throw error;
  }
}
