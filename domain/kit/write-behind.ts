import { OneAtATime } from '@/lib/one-at-a-time';

/** Gathers entries in memory, and has them written together a short while after the first. A crash loses those. */
export class WriteBehind<Entry> {
  private unwritten = new Map<string, Entry>();
  private timer: NodeJS.Timeout | undefined;
  private readonly writes = new OneAtATime();

  constructor(
    private readonly delayMs: number,
    private readonly write: (entries: Map<string, Entry>) => Promise<void>,
  ) {}

  /** The entry that waits under this key, for the caller to add to. */
  entry(key: string, create: () => Entry): Entry {
    this.timer ??= setTimeout(() => void this.flush(), this.delayMs).unref();
    const entry = this.unwritten.get(key) ?? create();
    this.unwritten.set(key, entry);
    return entry;
  }

  flush(): Promise<void> {
    clearTimeout(this.timer);
    return this.writes.run(() => {
      const entries = this.unwritten;
      this.unwritten = new Map();
      this.timer = undefined;
      return this.write(entries);
    });
  }
}
