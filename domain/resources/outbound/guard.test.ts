import { expect, test, vi } from 'vitest';
import { readOutboundPolicy } from '@/runtime/settings/settings';
import { resolveAllowed } from './guard';

const NAMES = { temporal: '10.0.0.5', alias: '10.0.0.5', erp: '10.0.0.6' };

// Nothing is dialled, and no name leaves this process.
vi.mock('node:dns/promises', () => ({
  async lookup(host) {
    const address = /^[\d.]+$/.test(host) ? host : NAMES[host];
    if (!address) throw new Error('ENOTFOUND');
    return [{ address, family: 4 }];
  },
}));

const resolve = (host, port, TEMPORAL_ADDRESS = 'temporal:7233') =>
  resolveAllowed(
    { host, port },
    readOutboundPolicy({ TEMPORAL_ADDRESS, MILLRACE_ALLOW_HOSTS: '10.0.0.0/8' }),
  );

test.for([
  ['temporal', 7233],
  ['10.0.0.5', 7233],
  ['alias', 7243],
])('a Temporal inside an allowed range is refused as %s:%i', async ([host, port]) => {
  await expect(resolve(host, port)).rejects.toThrow('belongs to Millrace itself');
});

test("its machine's other ports and its neighbours stay allowed, also while its name does not resolve", async () => {
  expect(await resolve('alias', 443)).toMatchObject([{ address: '10.0.0.5' }]);
  expect(await resolve('erp', 7233)).toMatchObject([{ address: '10.0.0.6' }]);
  expect(await resolve('erp', 7233, 'gone:7233')).toMatchObject([{ address: '10.0.0.6' }]);
});
