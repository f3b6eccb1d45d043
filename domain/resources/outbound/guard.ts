import { lookup } from 'node:dns/promises';
import type { LookupFunction } from 'node:net';
import { StepError } from '@/model/errors';
import type { Endpoint } from '@/model/network';
import { blockedReason, type OutboundPolicy } from './policy';

export interface AllowedAddress {
  address: string;
  family: number;
}

/** A Temporal on another machine is known by its name, and must not be reached by its address or another name. */
async function reservedAt(port: number, { reserved }: OutboundPolicy): Promise<Endpoint[]> {
  const parts = reserved.filter((part) => part.port === port);
  const found = await Promise.all(parts.map(({ host }) => lookup(host, { all: true }).catch(() => [])));
  return [...parts, ...found.flat().map(({ address }) => ({ host: address, port }))];
}

/**
 * Resolves a host to the addresses that may be dialled, or throws. The caller must dial these and not the
 * name, or the name could resolve to something else the second time.
 */
export async function resolveAllowed(
  { host, port }: Endpoint,
  policy: OutboundPolicy,
): Promise<[AllowedAddress, ...AllowedAddress[]]> {
  const addresses = await lookup(host, { all: true });
  const inForce = { ...policy, reserved: await reservedAt(port, policy) };
  const reasons = addresses.map(({ address }) => blockedReason({ host, port, address }, inForce));
  const [first, ...others] = addresses.filter((_, index) => reasons[index] === undefined);
  if (!first) throw new StepError('BLOCKED', reasons[0] ?? `${host} has no address.`);
  return [first, ...others];
}

/** Makes a socket dial these addresses, whatever its host's name resolves to by now. */
export function pinnedTo(addresses: AllowedAddress[]): LookupFunction {
  return (_host, _options, done) => done(null, addresses);
}
