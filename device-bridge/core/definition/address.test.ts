import { expect, test } from 'vitest';
import { formatDeviceAddress, parseDeviceAddress } from './address';

test.for([
  [' reader-1.example.com ', 'reader-1.example.com:5084'],
  ['192.0.2.7:5085', '192.0.2.7:5085'],
  ['[2001:db8::7]', '[2001:db8::7]:5084'],
  ['opc.tcp://plc-1:4840/', 'plc-1:4840'],
  ['mqtt://[2001:db8::7]:1883', '[2001:db8::7]:1883'],
])('%s is the address %s', ([typed, stored]) => {
  expect(formatDeviceAddress(parseDeviceAddress(typed, 5084))).toBe(stored);
});

test.for([
  '',
  'a b',
  'http://reader',
  'mqtts://broker',
  'opc.tcp://plc/UA',
  'reader:0',
  'reader:65536',
  'reader:',
  ':5084',
  'a\0',
])('%j is no address', (typed) => {
  expect(parseDeviceAddress(typed, 5084)).toBeUndefined();
});
