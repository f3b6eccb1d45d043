import ipaddr from 'ipaddr.js';
import { Refusal } from '@/model/errors';
import type { Endpoint } from '@/model/network';

type Address = ipaddr.IPv4 | ipaddr.IPv6;

interface Allowance {
  /** A name, which may begin with `*.`, or a range of addresses. */
  host: string | [Address, number];
  port: number | undefined;
}

export interface OutboundPolicy {
  allowed: Allowance[];
  /** Millrace's own parts. Temporal asks for no password, so these are refused whatever is allowed. */
  reserved: Endpoint[];
  /** This machine's addresses, any of which may lead to a part that listens on loopback. */
  ownAddresses: string[];
}

export interface Destination extends Endpoint {
  /** What `host` resolved to. This is what will be dialled. */
  address: string;
}

function readAllowance(entry: string): Allowance {
  if (ipaddr.isValidCIDR(entry)) return { host: ipaddr.parseCIDR(entry), port: undefined };
  const [, host = entry, digits] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? [];
  const port = digits === undefined ? undefined : Number(digits);
  if (ipaddr.isValid(host)) {
    const address = ipaddr.process(host);
    return { host: [address, address.kind() === 'ipv4' ? 32 : 128], port };
  }
  if (/^(\*\.)?[\w.-]+$/.test(host)) return { host: host.toLowerCase(), port };
  throw new Refusal(
    'BAD_INPUT',
    `MILLRACE_ALLOW_HOSTS lists "${entry}", which is not a host name, an address or a CIDR range.`,
  );
}

export function readAllowances(list: string): Allowance[] {
  return list
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(readAllowance);
}

const GLOBAL_UNICAST = ipaddr.parseCIDR('2000::/3');

function isWithin(address: Address, [base, bits]: [Address, number]): boolean {
  return address.kind() === base.kind() && address.match(base, bits);
}

function isPublic(address: Address): boolean {
  // On an IPv6-only network every IPv4 host is reached through this prefix, so the address inside decides.
  if (address.range() === 'rfc6052') return isPublic(ipaddr.fromByteArray(address.toByteArray().slice(12)));
  return address.range() === 'unicast' && (address.kind() === 'ipv4' || isWithin(address, GLOBAL_UNICAST));
}

function isThisMachine(host: string, { ownAddresses }: OutboundPolicy): boolean {
  if (!ipaddr.isValid(host)) return host === 'localhost';
  const address = ipaddr.process(host);
  return ['loopback', 'unspecified'].includes(address.range()) || ownAddresses.includes(address.toString());
}

function admits({ host, port }: Allowance, destination: Destination): boolean {
  if (port !== undefined && port !== destination.port) return false;
  if (typeof host !== 'string') return isWithin(ipaddr.process(destination.address), host);
  if (host === 'localhost' && ipaddr.process(destination.address).range() === 'loopback') return true;
  const name = destination.host.toLowerCase().replace(/\.$/, '');
  return host.startsWith('*.') ? name.endsWith(host.slice(1)) : name === host;
}

/** Why a connection is refused, or undefined if it may be made. */
export function blockedReason(destination: Destination, policy: OutboundPolicy): string | undefined {
  const { host, address, port } = destination;
  const isReserved = policy.reserved.some(
    (part) =>
      part.port === port &&
      (part.host === host ||
        part.host === address ||
        (isThisMachine(part.host, policy) && isThisMachine(address, policy))),
  );
  if (isReserved) return `Port ${port} of ${host} belongs to Millrace itself, and is never allowed.`;
  if (isPublic(ipaddr.process(address)) || policy.allowed.some((allowance) => admits(allowance, destination)))
    return undefined;
  const subject = host === address ? host : `${host} (${address})`;
  return `${subject} is a private address, which is not allowed; an operator can list it in MILLRACE_ALLOW_HOSTS.`;
}
