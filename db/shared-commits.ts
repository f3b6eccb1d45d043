import { setImmediate } from 'node:timers/promises';
import { isOutage } from './errors';

interface Waiting<Item, Result> {
  item: Item;
  stored: PromiseWithResolvers<Result>;
}

const ITEMS_PER_COMMIT = 200;

/** A write that comes alone is committed at once. Those that come while their organization's commit is under way share the next. */
export class SharedCommits<Item, Result> {
  private readonly queues = new Map<string, Waiting<Item, Result>[]>();

  /** `store` gives a result for each item, in their order. */
  constructor(private readonly store: (organizationId: string, items: Item[]) => Promise<Result[]>) {}

  add(organizationId: string, item: Item): Promise<Result> {
    const waiting = { item, stored: Promise.withResolvers<Result>() };
    const queue = this.queues.get(organizationId);
    if (queue) queue.push(waiting);
    else void this.drain(organizationId, [waiting]);
    return waiting.stored.promise;
  }

  private async drain(organizationId: string, queue: Waiting<Item, Result>[]): Promise<void> {
    this.queues.set(organizationId, queue);
    while (queue.length > 0) {
      // Lets in all that is ready in this turn of the event loop.
      await setImmediate();
      await this.commit(organizationId, queue.splice(0, ITEMS_PER_COMMIT));
    }
    this.queues.delete(organizationId);
  }

  private async commit(organizationId: string, batch: Waiting<Item, Result>[]): Promise<void> {
    try {
      const items = batch.map(({ item }) => item);
      const results = await this.store(organizationId, items);
      for (const [index, result] of results.entries()) batch[index]?.stored.resolve(result);
    } catch (error) {
      // One bad item must not take the others of its batch with it.
      if (batch.length > 1 && !isOutage(error))
        for (const each of batch) await this.commit(organizationId, [each]);
      else for (const { stored } of batch) stored.reject(error);
    }
  }
}
