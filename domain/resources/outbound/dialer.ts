import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { rethrowAfter } from '@/lib/abort';
import type { Dialer, Endpoint } from '@/model/network';
import { networkFailure } from '@/model/network-faults';
import { pinnedTo, resolveAllowed } from './guard';
import type { OutboundPolicy } from './policy';

function unreachable({ host, port }: Endpoint): (error: unknown) => never {
  return (error) => {
    throw networkFailure(`reach ${host}:${port}`, error);
  };
}

export function guardedDialer(policy: OutboundPolicy): Dialer {
  async function dial(endpoint: Endpoint, signal: AbortSignal): Promise<Socket> {
    const lookup = pinnedTo(await resolveAllowed(endpoint, policy));
    signal.throwIfAborted();
    const { host, port } = endpoint;
    const socket = connect({ host, port, lookup, autoSelectFamily: true, noDelay: true, keepAlive: true });
    await once(socket, 'connect', { signal }).catch(rethrowAfter(() => socket.destroy()));
    return socket;
  }

  async function resolve(endpoint: Endpoint): Promise<string> {
    const allowed = await resolveAllowed(endpoint, policy);
    // The caller tries only this one, and a server that listens on one family mostly listens on IPv4.
    return (allowed.find(({ family }) => family === 4) ?? allowed[0]).address;
  }

  return {
    dial: (endpoint, signal) => dial(endpoint, signal).catch(unreachable(endpoint)),
    resolve: (endpoint) => resolve(endpoint).catch(unreachable(endpoint)),
  };
}
