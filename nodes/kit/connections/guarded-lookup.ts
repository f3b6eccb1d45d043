import type { LookupFunction } from 'node:net';
import type { Dialer, Endpoint } from '@/model/network';

/**
 * A `lookup` for a socket's options, that answers with the address which the guard has checked. The library then
 * keeps the host's name, which TLS needs. A host that is an address is not looked up, and is checked here all the same.
 */
export async function guardedLookup(dialer: Dialer, endpoint: Endpoint): Promise<LookupFunction> {
  const address = await dialer.resolve(endpoint);
  const family = address.includes(':') ? 6 : 4;
  return (_host, { all }, done) => (all ? done(null, [{ address, family }]) : done(null, address, family));
}

/** The name to send in a TLS greeting. An address may not be sent. */
export function serverNameOf(host: string): string | undefined {
  return /:|^[\d.]+$/.test(host) ? undefined : host;
}
