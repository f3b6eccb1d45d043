import { expect, test } from 'vitest';
import { linesOf } from './documents';

const EPC = '3074257BF7194E4000001A85';

test('a list as a spreadsheet gives it is the same as a clean one', () => {
  const clean = linesOf([{ name: '7', epcs: [EPC], products: [{ gtin: '00614141123452', quantity: 2 }] }]);
  const rough = linesOf([
    {
      name: 7,
      epcs: [' 3074 257b f719 4e40 0000 1a85', { epc: EPC }],
      products: [
        { gtin: 614141123452, quantity: ' 2', price: 3 },
        { gtin: '96385074', quantity: 0 },
      ],
    },
  ]);
  expect([rough, rough.expected]).toEqual([clean, 3]);
});

test.for([
  [{ epcs: ['30742'] }, '"30742" is not an EPC'],
  [{ epcs: EPC }, 'The EPCs must be a list'],
  [{ products: [{ gtin: '614141123453', quantity: 1 }] }, 'right check digit'],
  [{ products: [{ gtin: '614141123452', quantity: '' }] }, 'must be a whole number'],
  [{ products: [{ gtin: '614141123452', quantity: 1.5 }] }, 'must be a whole number'],
  [{ products: [{ sku: 'A' }] }, 'must have a "gtin" and a "quantity"'],
  [{ products: [{ gtin: '614141123452', quantity: 50_001 }] }, 'at most 50,000 tags'],
])('%j is refused', ([document, message]) => {
  expect(() => linesOf([document])).toThrow(message);
});
