/** Owns what is made once and then shared, such as a pool, a queue or a cache, so that no module has to. */
export class Singletons implements Disposable {
  private readonly made = new Map<() => object, Partial<Disposable>>();

  /** Makes it on first use. `create` is also its key, so declare that function once, at the top of a module. */
  get<Thing extends object>(create: () => Thing): Thing {
    if (!this.made.has(create)) this.made.set(create, create());
    return this.made.get(create) as Thing;
  }

  [Symbol.dispose](): void {
    for (const thing of this.made.values()) thing[Symbol.dispose]?.();
  }
}
