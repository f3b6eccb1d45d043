export interface OutboundRequest {
  url: URL;
  method: string;
  /** Names are in lower case. */
  headers: Record<string, string>;
  body?: string | undefined;
  signal: AbortSignal;
}

export interface OutboundReply {
  status: number;
  statusText: string;
  headers: Record<string, string>;
  /** Already decompressed. */
  body: Uint8Array;
}

/** The only way out of a runner. Every connection that it makes has passed the outbound guard. */
export interface Network {
  request(request: OutboundRequest): Promise<OutboundReply>;
}
