import type { Socket } from 'node:net';

export interface Endpoint {
  host: string;
  port: number;
}

/** Each in PEM. */
export interface TlsSettings {
  /** Trusted besides the public authorities. */
  ca?: string | undefined;
  cert?: string | undefined;
  key?: string | undefined;
  passphrase?: string | undefined;
}

export interface OutboundRequest {
  url: URL;
  method: string;
  /** Names are in lower case. */
  headers: Record<string, string>;
  body?: string | Uint8Array | undefined;
  signal: AbortSignal;
  /** The largest reply that is read, before and after decompression. Without it, `LIMITS.httpReplyBytes`. */
  replyLimitBytes?: number | undefined;
  /** For an `https:` URL. */
  tls?: TlsSettings | undefined;
  /** Called once there is a connection, just before the request is written to it. */
  onSend?(): void;
}

export interface OutboundReply {
  status: number;
  statusText: string;
  headers: Record<string, string>;
  /** Each `Set-Cookie` by itself, as a cookie's date has the comma that joins them in `headers`. */
  cookies?: string[];
  /** Already decompressed. */
  body: Uint8Array;
}

/** The outbound guard, for protocols other than HTTP. Both calls fail with a `StepError`. */
export interface Dialer {
  /** A connected socket. The signal bounds the dialling alone. */
  dial(endpoint: Endpoint, signal: AbortSignal): Promise<Socket>;
  /**
   * An address that may be dialled, for a library that takes no socket. Give it this and not the name, which
   * could resolve to something else the second time.
   */
  resolve(endpoint: Endpoint): Promise<string>;
}

/** A SOCKS proxy on loopback. Disposing of it ends its connections too. */
export interface GuardedProxy extends Disposable {
  url: string;
}

/** The only way out of a runner. Every connection that it makes has passed the outbound guard. */
export interface Network extends Dialer {
  request(request: OutboundRequest): Promise<OutboundReply>;
  /** For a program that makes its own connections. It learns only that one failed; `onFailure` is told why. */
  proxy(onFailure: (endpoint: Endpoint, error: unknown) => void): Promise<GuardedProxy>;
}
