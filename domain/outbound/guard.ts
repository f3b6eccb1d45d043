import { lookup } from 'node:dns/promises';
import { StepError } from '@/model/errors';
import { type Endpoint, type OutboundPolicy, objectionTo } from './policy';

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
): Promise<AllowedAddress[]> {
  const addresses = await lookup(host, { all: true });
  const objections = addresses.map(({ address }) => objectionTo({ host, port, address }, policy));
  const allowed = addresses.filter((_, index) => objections[index] === undefined);
  if (allowed.length === 0) throw new StepError('BLOCKED', objections[0] ?? `${host} has no address.`);
  return allowed;
}
