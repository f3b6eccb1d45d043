import { expect, test } from 'vitest';
import { blockedReason, readAllowances } from './policy';

function reasonFor(address, { allow = '', host = address, port = 80, reserved = [] } = {}) {
  return blockedReason(
    { host, address, port },
    { allowed: readAllowances(allow), reserved, ownAddresses: ['192.168.1.5'] },
  );
}

test.for([
  ...[
    '127.0.0.1',
    '127.255.0.9',
    '0.0.0.0',
    '0.1.2.3',
    '10.0.0.1',
    '172.16.0.1',
    '172.31.255.255',
    '192.168.0.1',
  ],
  ...[
    '169.254.169.254',
    '100.64.0.1',
    '100.100.100.200',
    '192.0.0.192',
    '198.18.0.1',
    '224.0.0.1',
    '240.0.0.1',
    '255.255.255.255',
  ],
  ...[
    '::',
    '::1',
    'fe80::1',
    'fd00:ec2::254',
    'fec0::1',
    'ff02::1',
    '::ffff:127.0.0.1',
    '::ffff:a9fe:a9fe',
    '::7f00:1',
  ],
  ...['64:ff9b::a00:1', '64:ff9b:1::1', '2002:7f00:1::', '2001::1'],
])('%s is private', (address) => {
  expect(reasonFor(address)).toMatch(/private address.*MILLRACE_ALLOW_HOSTS/);
});

test.for([
  '1.1.1.1',
  '172.15.255.255',
  '172.32.0.0',
  '100.128.0.0',
  '2606:4700::1111',
  '::ffff:1.1.1.1',
  '64:ff9b::101:101',
])('%s is public', (address) => {
  expect(reasonFor(address)).toBeUndefined();
});

test.for([
  ['10.1.0.0/16', { address: '10.1.200.3' }, { address: '10.2.0.1' }],
  ['10.0.0.7', { address: '::ffff:10.0.0.7' }, { address: '10.0.0.8' }],
  ['fd00::/8', { address: 'fd12::1' }, { address: 'fe80::1' }],
  ['10.0.0.7:8080', { address: '10.0.0.7', port: 8080 }, { address: '10.0.0.7', port: 22 }],
  ['[::1]:8080', { address: '::1', port: 8080 }, { address: '::1', port: 22 }],
  [
    'ERP.plant.example',
    { address: '10.0.0.7', host: 'erp.plant.example.' },
    { address: '10.0.0.7', host: 'other.plant.example' },
  ],
  [
    '*.plant.example',
    { address: '10.0.0.7', host: 'a.b.plant.example' },
    { address: '10.0.0.7', host: 'evilplant.example' },
  ],
  ['a.example, localhost', { address: '127.0.0.1' }, { address: '10.0.0.7' }],
])('allowing %s admits what it names and no more', ([allow, inside, outside]) => {
  expect(reasonFor(inside.address, { allow, ...inside })).toBeUndefined();
  expect(reasonFor(outside.address, { allow, ...outside })).toBeDefined();
});

test.for(['127.0.0.1', '127.0.0.2', '0.0.0.0', '::1', '::ffff:127.0.0.1', '192.168.1.5'])(
  "Temporal's port is refused at %s, whatever is allowed",
  (address) => {
    const policy = { allow: '0.0.0.0/0 ::/0', reserved: [{ host: '127.0.0.1', port: 7233 }] };
    expect(reasonFor(address, { ...policy, port: 7233 })).toMatch(/belongs to Millrace itself/);
    expect(reasonFor(address, { ...policy, port: 7234 })).toBeUndefined();
  },
);
