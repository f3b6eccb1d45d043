import { type BlockList, isIP } from 'node:net';
import type { Source } from '@/domain/access/actor';
import type { Exchange } from './exchange';

const MAX_USER_AGENT_LENGTH = 300;

/** Without the port that some proxies add, or the prefix that a dual-stack socket gives IPv4. */
function bare(address: string): string {
  return address
    .trim()
    .replace(/^\[(.+)\](:\d+)?$/, '$1')
    .replace(/^(?:::ffff:)?([\d.]+)(:\d+)?$/i, (whole, ipv4) => (isIP(ipv4) ? ipv4 : whole));
}

/** Each proxy adds its peer on the right, so the list is believed from there for as long as the hops are ours. */
export function clientAddress(peer: string, forwardedFor: string, trusted: BlockList | undefined): string {
  let address = bare(peer);
  if (!trusted) return address;
  for (const hop of forwardedFor.split(',').reverse().map(bare)) {
    if (!isIP(hop) || !trusted.check(address, isIP(address) === 6 ? 'ipv6' : 'ipv4')) break;
    address = hop;
  }
  return address;
}

export function sourceOf({ web, request: { socket, headers } }: Exchange): Source {
  const address = clientAddress(
    socket.remoteAddress ?? '',
    String(headers['x-forwarded-for'] ?? ''),
    web.trustedProxies,
  );
  return { address, userAgent: (headers['user-agent'] ?? '').slice(0, MAX_USER_AGENT_LENGTH) };
}
