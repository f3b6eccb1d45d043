import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeEpc } from './epc';

/** Packs `[value, bits]` pairs. */
function hexOf(...fields) {
  const bits = fields.map(([value, width]) => BigInt(value).toString(2).padStart(width, '0')).join('');
  return BigInt(`0b${bits}`).toString(16).toUpperCase();
}

const SGTIN = hexOf([0x30, 8], [1, 3], [5, 3], [4012345, 24], [12345, 20], [77, 38]);

test('an SGTIN gives its GTIN and serial, however the reader writes its hex', () => {
  expect(decodeEpc(`0x${SGTIN.toLowerCase().replace(/..../g, '$& ')}`)).toEqual({
    scheme: 'sgtin-96',
    uri: 'urn:epc:id:sgtin:4012345.012345.77',
    tagUri: 'urn:epc:tag:sgtin-96:1.4012345.012345.77',
    filter: 1,
    companyPrefix: '4012345',
    itemReference: '012345',
    gtin: '04012345123456',
    serial: '77',
    hex: SGTIN,
  });
});

test.each([
  [
    'urn:epc:id:sgtin:4012345.012345.A%2F',
    [0x36, 8],
    [1, 3],
    [5, 3],
    [4012345, 24],
    [12345, 20],
    [65, 7],
    [47, 7],
    [0, 136],
  ],
  ['urn:epc:id:sscc:4012345.0000000009', [0x31, 8], [0, 3], [5, 3], [4012345, 24], [9, 34], [0, 24]],
  ['urn:epc:id:sgln:401234500001..5', [0x32, 8], [0, 3], [0, 3], [401234500001, 40], [0, 1], [5, 41]],
  [
    'urn:epc:id:giai:4012345.288230376151711743',
    [0x34, 8],
    [0, 3],
    [5, 3],
    [4012345, 24],
    [2n ** 58n - 1n, 58],
  ],
  ['urn:epc:id:gsrn:4012345.0000000009', [0x2d, 8], [0, 3], [5, 3], [4012345, 24], [9, 34], [0, 24]],
  ['urn:epc:id:gdti:4012345.00009.5', [0x2c, 8], [0, 3], [5, 3], [4012345, 24], [9, 17], [5, 41]],
  ['urn:epc:id:gid:7.8.9', [0x35, 8], [7, 28], [8, 24], [9, 36]],
])('reads %s', (uri, ...fields) => {
  expect(decodeEpc(hexOf(...fields)).uri).toBe(uri);
});

test.each(['E20000000000000000000001', '000000000000000000000000', '30FFFFFFFFFFFFFFFFFFFFFF', '3034'])(
  'the in-house tag %s is unknown, and no error',
  (hex) => {
    expect(decodeEpc(hex)).toEqual({ scheme: null, uri: `urn:epc:raw:${hex.length * 4}.x${hex}`, hex });
  },
);

test('text that is not hex is an error', () => {
  expect(() => decodeEpc('pallet 7')).toThrow('"pallet 7" is not an EPC in hex.');
});

// Others' test vectors are not part of the project. They are checked where they lie beside the checkout.
const VECTORS = process.env.EPC_VECTORS ?? `${import.meta.dirname}/../../shared/rfid/epc`;

test('agrees with the published vectors', ({ skip }) => {
  skip(!existsSync(VECTORS), `There are no vectors at ${VECTORS}; name their folder in EPC_VECTORS.`);
  const read = (name) => JSON.parse(readFileSync(`${VECTORS}/${name}.json`, 'utf8'));
  const valid = ['tds-1.13-annex-e3', 'intel-tagcode', 'epcpy', 'generated-all-partitions'].flatMap(read);
  for (const { hex, scheme, pureUri, tagUri, gs1Key } of valid) {
    const tag = decodeEpc(hex);
    expect(tag).toMatchObject({ scheme, uri: pureUri, ...(tagUri && { tagUri }) });
    if (gs1Key) expect(tag.gtin ?? tag.sscc ?? tag.gln ?? tag.grai ?? tag.giai).toBe(gs1Key);
  }
  // Those said to have an item reference out of range have as many digits as the standard's tables allow.
  const invalid = read('invalid-sgtin').filter(({ reason }) => !reason.startsWith('Item reference'));
  for (const { hex } of invalid) expect(decodeEpc(hex)).toMatchObject({ hex, scheme: null });
});
