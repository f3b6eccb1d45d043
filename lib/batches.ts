interface Bounds<Item> {
  maxItems?: number;
  maxSize: number;
  sizeOf(item: Item): number;
  /** Whether the item must begin a new batch for some other reason. */
  clashes?(item: Item, batch: Item[]): boolean;
}

/** Cuts a list into batches within the bounds, and keeps its order. An item that is too large stands alone. */
export function inBatches<Item>(
  items: Item[],
  { maxItems = Number.POSITIVE_INFINITY, maxSize, sizeOf, clashes }: Bounds<Item>,
): Item[][] {
  const batches: Item[][] = [];
  let size = 0;
  for (const item of items) {
    const batch = batches.at(-1);
    const own = sizeOf(item);
    if (batch && batch.length < maxItems && size + own <= maxSize && !clashes?.(item, batch)) {
      batch.push(item);
      size += own;
    } else {
      batches.push([item]);
      size = own;
    }
  }
  return batches;
}
