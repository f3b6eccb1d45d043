import { Refusal } from '@/model/errors';

export interface PageRequest {
  first?: number | null | undefined;
  after?: string | null | undefined;
}

export interface Page<Item> {
  nodes: Item[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
  /** Counting is dear, so it is done only if asked for. */
  count(): Promise<number>;
}

interface Listing<Item> {
  /** The items that follow the one with this key, in the list's order. */
  read(afterKey: string | undefined, limit: number): Promise<Item[]>;
  keyOf(item: Item): string;
  isKey(text: string): boolean;
  count(): Promise<number>;
}

export const DEFAULT_PAGE_SIZE = 50;
export const MAX_PAGE_SIZE = 1_000;

export function pageSize(first: PageRequest['first']): number {
  const size = first ?? DEFAULT_PAGE_SIZE;
  if (size < 0 || size > MAX_PAGE_SIZE) {
    throw new Refusal('BAD_INPUT', `"first" must be from 0 to ${MAX_PAGE_SIZE}.`);
  }
  return size;
}

export function cursorOf(key: string): string {
  return Buffer.from(key).toString('base64url');
}

export async function readPage<Item>(
  { first, after }: PageRequest,
  listing: Listing<Item>,
): Promise<Page<Item>> {
  const size = pageSize(first);
  const afterKey = after ? Buffer.from(after, 'base64url').toString() : undefined;
  if (afterKey !== undefined && !listing.isKey(afterKey)) {
    throw new Refusal('BAD_INPUT', '"after" must be the endCursor of an earlier page of this list.');
  }
  const items = await listing.read(afterKey, size + 1);
  const nodes = items.slice(0, size);
  const last = nodes.at(-1);
  const endCursor = last ? cursorOf(listing.keyOf(last)) : null;
  return { nodes, pageInfo: { hasNextPage: items.length > size, endCursor }, count: listing.count };
}
