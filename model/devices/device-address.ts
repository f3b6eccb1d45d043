import type { Endpoint } from '../network';

const NAME_OR_IPV4 = /^([a-z\d_](?:[\w.-]{0,251}[a-z\d.])?)(?::(\d{1,5}))?$/i;
const IPV6 = /^\[([\da-f:.]{2,45})\](?::(\d{1,5}))?$/i;

/** Reads `host`, `host:port` or `[IPv6]:port`. Undefined if it is none of them. */
export function parseDeviceAddress(text: string, defaultPort = 0): Endpoint | undefined {
  const [, host, written] = NAME_OR_IPV4.exec(text.trim()) ?? IPV6.exec(text.trim()) ?? [];
  const port = written === undefined ? defaultPort : Number(written);
  return host && port >= 1 && port <= 65_535 ? { host, port } : undefined;
}

export function formatDeviceAddress({ host, port }: Endpoint): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}
