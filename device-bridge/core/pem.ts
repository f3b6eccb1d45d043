import { createPrivateKey, X509Certificate } from 'node:crypto';

const BLOCK = /-----BEGIN ([A-Z ]+)-----([A-Za-z\d+/=\s]+)-----END \1-----/g;

/** A one-line field, such as a password's, loses the line breaks of what is pasted into it. */
function mended(text: string): string {
  const blocks = [...text.matchAll(BLOCK)].map(([, kind, body = '']) => {
    const lines = body.replace(/\s/g, '').match(/.{1,64}/g) ?? [];
    return `-----BEGIN ${kind}-----\n${lines.join('\n')}\n-----END ${kind}-----\n`;
  });
  return blocks.join('');
}

/** One certificate or a chain. `noun` names it in the error, as in "CA certificate". */
export function readCertificate(text: string, noun: string): { pem: string; certificate: X509Certificate } {
  const pem = mended(text);
  try {
    return { pem, certificate: new X509Certificate(pem) };
  } catch {
    throw new Error(`The ${noun} is not in PEM: paste it whole, from -----BEGIN CERTIFICATE----- on.`);
  }
}

/** Undefined for an empty setting, with which the public authorities count. */
export function readAuthority(text: string): string | undefined {
  return text.trim() ? readCertificate(text, 'CA certificate').pem : undefined;
}

export interface KeyPair {
  certificate: X509Certificate;
  pem: string;
  key: string;
}

export function readKeyPair(certificateText: string, keyText: string | undefined, noun: string): KeyPair {
  const { pem, certificate } = readCertificate(certificateText, noun);
  const key = mended(keyText ?? '');
  let isItsKey: boolean;
  try {
    isItsKey = certificate.checkPrivateKey(createPrivateKey(key));
  } catch {
    throw new Error(`The ${noun} needs its private key, in PEM and with no passphrase.`);
  }
  if (!isItsKey) throw new Error(`The key does not belong to the ${noun}.`);
  return { certificate, pem, key };
}
