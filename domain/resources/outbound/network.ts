import { OnFirstUse } from '@/lib/on-first-use';
import type { Network } from '@/model/network';
import { guardedDialer } from './dialer';
import type { OutboundPolicy } from './policy';
import { openProxy } from './proxy';

export function openNetwork(policy: OutboundPolicy): Network & { close(): Promise<void> } {
  const dialer = guardedDialer(policy);
  const http = new OnFirstUse(async () => (await import('./http-client')).openHttpClient(policy));
  return {
    ...dialer,
    proxy: (onFailure) => openProxy(dialer.dial, onFailure),
    request: async (request) => (await http.get()).request(request),
    close: async () => (await http.ifUsed())?.close(),
  };
}
