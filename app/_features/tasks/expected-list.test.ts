import { expect, test } from 'vitest';
import { readExpected } from './expected-list';

test('rows pasted from a spreadsheet, a CSV file or a mail are read alike', () => {
  const text =
    '\uFEFFOrder 1042\r\nGTIN-13\tQuantity\r\n9506000134352\t12\r\n\r\n"09506000134369";"6";\r\n96385074 x 2\n614141123452\n3074257BF7194E4000001A85, 307425700000000000000001';
  expect(readExpected(text)).toEqual({
    products: [
      { gtin: '9506000134352', quantity: 12 },
      { gtin: '09506000134369', quantity: 6 },
      { gtin: '96385074', quantity: 2 },
      { gtin: '614141123452', quantity: 1 },
    ],
    epcs: ['3074257BF7194E4000001A85', ' 307425700000000000000001'],
  });
});

test.for(['614141123452,1,200', '9506000134352\tShirt\t12', '9506000134352;2.5'])(
  'the row %j is refused by its number',
  (row) => {
    expect(() => readExpected(`96385074 2\n\n${row}`)).toThrow(
      'Line 3 must have only a GTIN and a whole quantity',
    );
  },
);
