import { expect, test } from 'vitest';
import { readTrustedProxies } from '@/runtime/settings/web';
import { clientAddress } from './source';

test.for([
  ['no proxy is trusted', '', '10.0.0.1', '203.0.113.9', '10.0.0.1'],
  ['the peer is not a trusted one', '10.0.0.0/8', '198.51.100.1', '203.0.113.9', '198.51.100.1'],
  ['the client made up a hop', '10.0.0.0/8', '10.0.0.1', '192.0.2.1, 203.0.113.9', '203.0.113.9'],
  ['there are two proxies', '10.0.0.0/8, ::1', '::1', '203.0.113.9, 10.0.0.2', '203.0.113.9'],
  ['the socket is dual-stack', '10.0.0.1', '::ffff:10.0.0.1', '203.0.113.9:4711', '203.0.113.9'],
  ['IPv6 comes with a port', '10.0.0.1', '10.0.0.1', '[2001:db8::1]:443', '2001:db8::1'],
  ['the header is no address', '10.0.0.1', '10.0.0.1', 'unknown', '10.0.0.1'],
])("the client's address when %s", ([, trusted, peer, forwardedFor, expected]) => {
  expect(clientAddress(peer, forwardedFor, readTrustedProxies({ MILLRACE_TRUSTED_PROXIES: trusted }))).toBe(
    expected,
  );
});

test('a proxy that is no address is refused by name', () => {
  expect(() => readTrustedProxies({ MILLRACE_TRUSTED_PROXIES: '10.0.0.1, proxy' })).toThrow('not "proxy"');
});
