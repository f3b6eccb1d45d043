export interface Listening {
  host: string;
  port: number;
}

/** Where a server that listens so is reached from its own machine. */
export function addressOf({ host, port }: Listening): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
}
