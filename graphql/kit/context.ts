import DataLoader from 'dataloader';
import { type Actor, type Person, requireCaller, requirePerson } from '@/domain/access/actor';
import type { DashboardContext } from '@/domain/insight/dashboards/context';
import type { Platform } from '@/domain/platform';
import type { Visit } from './visit';

/** With the parts that only a web server has. */
export type ApiPlatform = Platform & DashboardContext;

export interface Batch<Item> {
  read(platform: ApiPlatform, actor: Actor, keys: readonly string[]): Promise<Item[]>;
  keyOf(item: Item): string;
}

/** `key` is the field that holds what each item was asked for by. */
export function batchBy<Item>(key: NoInfer<keyof Item>, read: Batch<Item>['read']): Batch<Item> {
  return { read, keyOf: (item) => String(item[key]) };
}

export class Context {
  private readonly loaders = new Map<Batch<unknown>, DataLoader<string, unknown>>();

  constructor(
    readonly platform: ApiPlatform,
    /** Null for a visitor. A subscription keeps it up to date. */
    public caller: Actor | null,
    /** How the caller reaches this server, such as `http://127.0.0.1:3000`. */
    readonly origin: string,
    /** Aborts when the caller has gone. */
    readonly signal: AbortSignal,
    readonly visit: Visit,
  ) {}

  /** The caller, in a field that needs a permission. */
  get actor(): Actor {
    return requireCaller(this.caller);
  }

  /** The caller, in a field that needs a `person`. */
  get person(): Person {
    return requirePerson(this.caller);
  }

  /** Finds one item through a batched read, so that a list of them costs one query. */
  readonly load = <Item>(batch: Batch<Item>, key: string): Promise<Item | null> => {
    // A subscription keeps its context for a long time, so nothing is remembered between batches.
    const loader =
      this.loaders.get(batch) ?? new DataLoader((keys) => this.read(batch, keys), { cache: false });
    this.loaders.set(batch, loader);
    return loader.load(key) as Promise<Item | null>;
  };

  private async read<Item>(batch: Batch<Item>, keys: readonly string[]): Promise<(Item | null)[]> {
    const items = await batch.read(this.platform, this.actor, [...new Set(keys)]);
    const byKey = new Map(items.map((item) => [batch.keyOf(item), item]));
    return keys.map((key) => byKey.get(key) ?? null);
  }
}
