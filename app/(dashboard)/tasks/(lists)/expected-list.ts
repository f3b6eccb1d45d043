export interface Expected {
  epcs: string[];
  products: { gtin: string; quantity: number }[];
}

// The shortest EPC in use has 16 digits, and the longest GTIN 14.
const PRODUCT = /^(\d{7,14})(?:[\s,;x×*]+(\d{1,9}))?$/;

/** Each line is a GTIN with perhaps a quantity, or else one or more EPCs, which the server checks. */
export function readExpected(text: string): Expected {
  const expected: Expected = { epcs: [], products: [] };
  for (const line of text.split(/[\r\n]+/)) {
    const bare = line.replaceAll('"', '').replace(/^[\s,;]+|[\s,;]{1,100}$/g, '');
    const [, gtin, quantity = '1'] = PRODUCT.exec(bare) ?? [];
    if (gtin) expected.products.push({ gtin, quantity: Number(quantity) });
    else if (bare) expected.epcs.push(...bare.split(/[,;\t]+/));
  }
  return expected;
}
