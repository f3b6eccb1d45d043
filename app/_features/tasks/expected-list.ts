export interface Expected {
  epcs: string[];
  products: { gtin: string; quantity: number }[];
}

// The shortest EPC in use has 16 digits, and the longest GTIN 14.
const PRODUCT = /^(\d{7,14})(?:[\s,;x×*]+(\d{1,9}))?$/;
const STARTS_AS_PRODUCT = /^\d{7,14}[,;\t]/;

/** It has a word, and no figure that is long enough to be a code. */
function isHeading(line: string): boolean {
  return /[^\P{L}a-fA-FxX]/u.test(line) && !/\d{5}/.test(line);
}

/** Below any headings, each line is a GTIN with perhaps a quantity, or else EPCs, which the server checks. */
export function readExpected(text: string): Expected {
  const expected: Expected = { epcs: [], products: [] };
  for (const [at, line] of text.split(/\r\n?|\n/).entries()) {
    const bare = line.replaceAll('"', '').replace(/^[\s,;]+|[\s,;]{1,100}$/g, '');
    const [, gtin, quantity = '1'] = PRODUCT.exec(bare) ?? [];
    const isAtTop = expected.epcs.length + expected.products.length === 0;
    if (gtin) expected.products.push({ gtin, quantity: Number(quantity) });
    else if (STARTS_AS_PRODUCT.test(bare))
      throw new Error(
        `Line ${at + 1} must have only a GTIN and a whole quantity, such as 09506000134352 1200.`,
      );
    else if (bare && !(isAtTop && isHeading(bare))) expected.epcs.push(...bare.split(/[,;\t]+/));
  }
  return expected;
}
