import { decodeHexEpc } from '@/lib/epc';
import type { BoxVerdict, FailureReason } from '@/model/devices/box-verdict';
import { grouped } from '@/model/limits';

export interface Rules {
  singleProduct: boolean;
  gtin: string | undefined;
  quantity: number | undefined;
}

type Contents = Pick<BoxVerdict, 'quantity' | 'products' | 'containers'>;
type Product = Contents['products'][number];

const MAX_NAMED = 5;

/** A shipping label (SSCC) or a crate's tag (GRAI) is the box itself, and not something in it. */
export function contentsOf(tags: Iterable<string>): Contents {
  const containers: string[] = [];
  const byGtin = new Map<string | null, string[]>();
  for (const epc of tags) {
    const decoded = decodeHexEpc(epc);
    const gtin = typeof decoded.gtin === 'string' ? decoded.gtin : null;
    if (decoded.sscc || decoded.grai) containers.push(epc);
    else if (byGtin.has(gtin)) byGtin.get(gtin)?.push(epc);
    else byGtin.set(gtin, [epc]);
  }
  const products = [...byGtin]
    .map(([gtin, epcs]) => ({ gtin, quantity: epcs.length, epcs }))
    .sort((a, b) => b.quantity - a.quantity);
  return { quantity: products.reduce((sum, { quantity }) => sum + quantity, 0), products, containers };
}

function inWords(products: Product[]): string {
  const named = products
    .slice(0, MAX_NAMED)
    .map(({ gtin, quantity }) => `${grouped(quantity)} ${gtin ? `of ${gtin}` : 'with no GTIN'}`);
  return `${named.join(', ')}${products.length > MAX_NAMED ? ', and more' : ''}`;
}

export function* brokenRules(
  { quantity, products }: Contents,
  repeats: number,
  rules: Rules,
): Generator<FailureReason> {
  if (quantity === 0) {
    const message =
      repeats > 0
        ? `No new item was read, only ${grouped(repeats)} of earlier boxes. Clear the validation to check a box again.`
        : 'No item was read.';
    yield { code: 'EMPTY', message };
    return;
  }
  if (rules.singleProduct && products.length > 1)
    yield { code: 'MIXED_PRODUCTS', message: `It holds ${products.length} products: ${inWords(products)}.` };
  const others = rules.gtin ? products.filter(({ gtin }) => gtin !== rules.gtin) : [];
  if (others.length > 0)
    yield {
      code: 'WRONG_PRODUCT',
      message: `It should hold only ${rules.gtin}, but has ${inWords(others)}.`,
    };
  if (rules.quantity !== undefined && quantity !== rules.quantity)
    yield {
      code: 'WRONG_QUANTITY',
      message: `Its quantity is ${grouped(quantity)}, and should be ${grouped(rules.quantity)}.`,
    };
}
