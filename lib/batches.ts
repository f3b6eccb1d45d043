interface Bounds<Item> {
  maxItems: number;
  maxParameters: number;
  parametersOf(item: Item): number;
  /** Whether the item must begin a new batch for some other reason. */
  clashes?(item: Item, batch: Item[]): boolean;
}

/** Cuts a list into runs that each fit one statement, and keeps its order. */
export function inBatches<Item>(
  items: Item[],
  { maxItems, maxParameters, parametersOf, clashes }: Bounds<Item>,
): Item[][] {
  const batches: Item[][] = [];
  let parameters = 0;
  for (const item of items) {
    const batch = batches.at(-1);
    const own = parametersOf(item);
    if (batch && batch.length < maxItems && parameters + own <= maxParameters && !clashes?.(item, batch)) {
      batch.push(item);
      parameters += own;
    } else {
      batches.push([item]);
      parameters = own;
    }
  }
  return batches;
}
