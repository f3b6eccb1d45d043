import { expect, test } from 'vitest';
import { readNumber } from '@/lib/long-number';
import { decodeRegisters, encodeRegisters } from './registers';

const [H, L] = ['highFirst', 'lowFirst'];

test.for([
  ['uint32', 0x0a0b0c0d, H, H, '0a0b0c0d'],
  ['uint32', 0x0a0b0c0d, H, L, '0c0d0a0b'],
  ['uint32', 0x0a0b0c0d, L, H, '0b0a0d0c'],
  ['uint32', 0x0a0b0c0d, L, L, '0d0c0b0a'],
  ['int16', -2, L, H, 'feff'],
  ['int32', -2_147_483_648, H, H, '80000000'],
  ['int64', readNumber('-9223372036854775807'), H, L, '0001000000008000'],
  ['uint64', readNumber('18446744073709551615'), H, H, 'ffffffffffffffff'],
  ['uint64', 5, H, H, '0000000000000005'],
  ['float32', 0.1, H, H, '3dcccccd'],
  ['float64', 0.1, H, L, '999a999999993fb9'],
  ['text', 'ABC', H, L, '41424300'],
  ['text', 'ABC', L, H, '42410043'],
])('%s %s, with bytes %s and words %s, is %s', ([type, value, byteOrder, wordOrder, hex]) => {
  const layout = { type, byteOrder, wordOrder };
  expect(encodeRegisters(value, layout).toString('hex')).toBe(hex);
  expect(decodeRegisters(Buffer.from(hex, 'hex'), layout)).toEqual([value]);
});

test.for([
  ['int16', 32_768],
  ['uint16', 1.5],
  ['uint16', ''],
  ['uint16', null],
  ['uint64', 2 ** 53],
  ['float32', 1e39],
  ['float64', '0x10'],
  ['text', 'too long'],
])('%s does not take %s', ([type, value]) => {
  expect(() => encodeRegisters(value, { type, byteOrder: H, wordOrder: H }, 2)).toThrow(', not ');
});

test('what JSON has no number for, and text that is not UTF-8, are still read', () => {
  const read = (type, hex) => decodeRegisters(Buffer.from(hex, 'hex'), { type, byteOrder: H, wordOrder: H });
  expect(read('float32', '7fc00000ff800000')).toEqual(['NaN', '-Infinity']);
  expect(read('text', '32b0432000ff')).toEqual(['2°C']);
});
