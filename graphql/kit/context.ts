import DataLoader from 'dataloader';
import { type Actor, type Person, requireCaller, requirePerson } from '@/domain/access/actor';
import type { DashboardContext } from '@/domain/insight/dashboards/context';
import type { Platform } from '@/domain/platform';
import type { Visit } from './visit';

/** With the parts that only a web server has. */
export type ApiPlatform = Platform & DashboardContext;

type Read<Found> = (platform: ApiPlatform, actor: Actor, keys: readonly string[]) => Promise<Found>;

/** Reads many items at once, and gives them by key. A request has one loader for each such function. */
export type Batch<Item> = Read<ReadonlyMap<string, Item>>;

/** `key` is the field that holds what each item was asked for by. */
export function batchBy<Item>(key: NoInfer<keyof Item>, read: Read<Item[]>): Batch<Item> {
  return async (...asked) => new Map((await read(...asked)).map((item) => [String(item[key]), item]));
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
    const byKey = await batch(this.platform, this.actor, [...new Set(keys)]);
    return keys.map((key) => byKey.get(key) ?? null);
  }
}
