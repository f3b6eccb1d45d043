import type { Endpoint } from '@/model/network';

const NAME_OR_IPV4 = /^([a-z\d_](?:[\w.-]{0,251}[a-z\d.])?)(?::(\d{1,5}))?$/i;
const IPV6 = /^\[([\da-f:.]{2,45})\](?::(\d{1,5}))?$/i;

// As servers print their address. A scheme that stands for TLS, or a path, says more than an address holds.
const PLAIN_URL = /^(?:opc\.tcp|mqtt|tcp):\/\/([^/]*)\/?$/i;

/** Reads `host`, `host:port` or `[IPv6]:port`, bare or as a plain URL. Undefined if it is none of them. */
export function parseDeviceAddress(text: string, defaultPort = 0): Endpoint | undefined {
  const bare = text.trim().replace(PLAIN_URL, '$1');
  const [, host, written] = NAME_OR_IPV4.exec(bare) ?? IPV6.exec(bare) ?? [];
  const port = written === undefined ? defaultPort : Number(written);
  return host && port >= 1 && port <= 65_535 ? { host, port } : undefined;
}

export function formatDeviceAddress({ host, port }: Endpoint): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}
