import { isGrpcServiceError, type TLSConfig } from '@temporalio/client';

/** How Temporal is reached. The client's connection and the worker's both take it as it is. */
export interface TemporalServer {
  address: string;
  /** Never left out, or the SDK would turn TLS on for an API key. */
  tls: TLSConfig | false;
  apiKey: string | undefined;
}

// gRPC gives one status for every connection that fails, and OpenSSL's words for the cause.
const TLS_FAULTS: [RegExp, string][] = [
  [
    /alert (certificate required|bad certificate|unknown ca|certificate expired|certificate revoked)/i,
    'Temporal wants a valid client certificate; check TEMPORAL_TLS_CLIENT_CERT_PATH.',
  ],
  [
    /does not match certificate's altnames/i,
    "Temporal's certificate is for another name; give that name in TEMPORAL_TLS_SERVER_NAME.",
  ],
  [/certificate (has expired|is not yet valid)/i, "Temporal's certificate has expired, or is not yet valid."],
  [
    /self-signed certificate|unable to (verify|get)|certificate signature failure/i,
    "Temporal's certificate is not trusted; name its authority in TEMPORAL_TLS_SERVER_CA_CERT_PATH.",
  ],
  [/wrong version number|packet length too long/i, 'Temporal does not speak TLS; set TEMPORAL_TLS=false.'],
];

/** A sentence that every member may read, so it quotes neither the server nor a setting's value. */
export function explainFault(error: unknown, { tls, apiKey }: TemporalServer, namespace: string): string {
  const words = isGrpcServiceError(error) ? error.message : '';
  if (words.includes('NOT_FOUND')) return `Temporal has no namespace "${namespace}".`;
  if (/PERMISSION_DENIED|UNAUTHENTICATED/.test(words))
    return apiKey
      ? `Temporal does not accept TEMPORAL_API_KEY for the namespace "${namespace}".`
      : 'Temporal wants credentials; set TEMPORAL_API_KEY.';
  return (tls && TLS_FAULTS.find(([sign]) => sign.test(words))?.[1]) || 'Temporal is not answering.';
}
