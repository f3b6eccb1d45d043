import type { ServerFields } from './connections';

interface TlsOptions {
  rejectUnauthorized: boolean;
  ca: string | undefined;
  cert: string | undefined;
  key: string | undefined;
}

export function tlsOptions({
  tls,
  caCertificate,
  clientCertificate,
  clientKey,
}: ServerFields): TlsOptions | undefined {
  if (tls === 'off') return undefined;
  return { rejectUnauthorized: tls === 'verify', ca: caCertificate, cert: clientCertificate, key: clientKey };
}
