import DataLoader from 'dataloader';
import { type Actor, requirePermission } from '@/domain/identity/actor';
import type { Platform } from '@/domain/platform';

export interface Context {
  platform: Platform;
  /** Null for a visitor. */
  caller: Actor | null;
  /** The caller, in a field that needs a permission. */
  readonly actor: Actor;
  /** How the caller reaches this server, such as `http://127.0.0.1:3000`. */
  origin: string;
  /** Aborts when the caller has gone. */
  signal: AbortSignal;
  /** Finds one item through a batched read, so that a list of them costs one query. */
  load<Item>(batch: Batch<Item>, key: string): Promise<Item | null>;
}

export interface Batch<Item> {
  read(platform: Platform, actor: Actor, keys: readonly string[]): Promise<Item[]>;
  keyOf(item: Item): string;
}

export function createContext(given: Pick<Context, 'platform' | 'caller' | 'origin' | 'signal'>): Context {
  const loaders = new Map<Batch<unknown>, DataLoader<string, unknown>>();
  const actor = (): Actor => requirePermission(given.caller, 'member');

  function loaderFor(batch: Batch<unknown>): DataLoader<string, unknown> {
    const read = async (keys: readonly string[]): Promise<unknown[]> => {
      const items = await batch.read(given.platform, actor(), [...new Set(keys)]);
      const byKey = new Map(items.map((item) => [batch.keyOf(item), item]));
      return keys.map((key) => byKey.get(key) ?? null);
    };
    // A subscription keeps its context for a long time, so nothing is remembered between batches.
    const loader = loaders.get(batch) ?? new DataLoader(read, { cache: false });
    loaders.set(batch, loader);
    return loader;
  }

  return {
    ...given,
    get actor() {
      return actor();
    },
    load: <Item>(batch: Batch<Item>, key: string) => loaderFor(batch).load(key) as Promise<Item | null>,
  };
}
