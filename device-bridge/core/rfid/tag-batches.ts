/** A batch that reaches this is sent before its interval is over. */
const MAX_BATCH = 1_000;

import type { DriverContext } from '../driver';

export type TagRead = {
  epc: string;
  tid?: string;
  rssi?: number;
  antenna?: number;
  readCount: number;
  readerTimestamp?: string;
};

type Wanted = { tagEvents: string[]; reportIntervalMs: number };

/** Sends reads as `tagread` and `tagreads`, whatever protocol brought them. */
export class TagBatches {
  private readonly batch = new Map<string, TagRead>();
  private singly = {};
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly context: Pick<DriverContext, 'emit' | 'screenRead'>) {}

  send(reads: TagRead[], { tagEvents, reportIntervalMs }: Wanted): void {
    // Our own clock, since a reader's may be unset, or count from its start.
    const timestamp = new Date().toISOString();
    const isSentSingly = tagEvents.includes('tagread');
    this.singly = isSentSingly ? { alsoSentSingly: true } : {};
    for (const read of reads) {
      if (this.context.screenRead?.(read) === false) continue;
      if (isSentSingly) this.context.emit('tagread', { ...read, timestamp });
      if (!tagEvents.includes('tagreads')) continue;
      this.gather(read);
      this.timer ??= setTimeout(() => this.flush(), reportIntervalMs);
      if (this.batch.size >= MAX_BATCH) this.flush();
    }
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.batch.size === 0) return;
    const tags = [...this.batch.values()];
    this.batch.clear();
    this.context.emit('tagreads', {
      tags,
      count: tags.length,
      timestamp: new Date().toISOString(),
      ...this.singly,
    });
  }

  private gather({ readerTimestamp: _, ...read }: TagRead): void {
    const key = `${read.epc} ${read.antenna}`;
    const earlier = this.batch.get(key);
    if (!earlier) return void this.batch.set(key, read);
    earlier.readCount += read.readCount;
    if (read.tid) earlier.tid = read.tid;
    if (read.rssi !== undefined) earlier.rssi = Math.max(read.rssi, earlier.rssi ?? read.rssi);
  }
}
