interface Bounds<Item> {
  mostItems: number;
  mostParameters: number;
  parametersOf(item: Item): number;
  /** Whether the item must begin a new batch for some other reason. */
  clashes?(item: Item, batch: Item[]): boolean;
}

/** Cuts a list into runs that each fit one statement, and keeps its order. */
export function inBatches<Item>(
  items: Item[],
  { mostItems, mostParameters, parametersOf, clashes }: Bounds<Item>,
): Item[][] {
  const batches: Item[][] = [];
  let parameters = 0;
  for (const item of items) {
    const batch = batches.at(-1);
    const own = parametersOf(item);
    if (batch && batch.length < mostItems && parameters + own <= mostParameters && !clashes?.(item, batch)) {
      batch.push(item);
      parameters += own;
    } else {
      batches.push([item]);
      parameters = own;
    }
  }
  return batches;
}
