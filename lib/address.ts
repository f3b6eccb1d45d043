export interface Listening {
  host: string;
  port: number;
}

/** Where a server that listens so is reached from its own machine. */
export function addressOf({ host, port }: Listening): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
}

/** Reads `host:port` or `[::1]:port`. The port is 0 where none is given. */
export function parseHostAndPort(text: string): Listening | undefined {
  const url = URL.parse(`tcp://${text}`);
  if (!url?.hostname || url.pathname) return undefined;
  return { host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port) };
}
