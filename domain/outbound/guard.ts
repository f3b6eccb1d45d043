import { lookup } from 'node:dns/promises';
import type { LookupFunction } from 'node:net';
import { StepError } from '@/model/errors';
import type { Endpoint } from '@/model/network';
import { type OutboundPolicy, objectionTo } from './policy';

export interface AllowedAddress {
  address: string;
  family: number;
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
  const objections = addresses.map(({ address }) => objectionTo({ host, port, address }, policy));
  const [first, ...others] = addresses.filter((_, index) => objections[index] === undefined);
  if (!first) throw new StepError('BLOCKED', objections[0] ?? `${host} has no address.`);
  return [first, ...others];
}

/** Makes a socket dial these addresses, whatever its host's name resolves to by now. */
export function pinnedTo(addresses: AllowedAddress[]): LookupFunction {
  return (_host, _options, done) => done(null, addresses);
}
