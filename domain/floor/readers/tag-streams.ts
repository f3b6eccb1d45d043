import { setTimeout as pause } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Database } from '@/db/database';
import { OnFirstUse } from '@/lib/on-first-use';
import type { AdmittedEvent } from '../devices/events';
import { readsIn } from '../devices/reads';
import { type Parcel, ReadBuffer, type TagBatch } from './read-buffer';

/** A watcher says a device's id on this, again and again. */
const WANTED = 'millrace_tags_wanted';
/** The bridge answers on this, with parcels. */
const READS = 'millrace_tags_read';

const SEND_MS = 250;
const ASK_MS = 1_000;
const WANTED_FOR_MS = 5 * ASK_MS;

/**
 * Carries a reader's reads from its bridge to those who watch it, in whichever process they are. They go as
 * notifications, and only while somebody watches, so nothing is stored.
 */
export class TagStreams {
  /** In the bridge: by device, until when it is watched. */
  private readonly wanted = new Map<string, NodeJS.Timeout>();
  private readonly unsent = new Map<string, ReadBuffer>();
  private isSending = false;
  private readonly watchers = new Map<ReadBuffer, string>();
  private readonly wishes = new OnFirstUse(() => this.db.listen(WANTED, (id) => this.noteWanted(id)));
  private readonly reads = new OnFirstUse(() =>
    this.db.listen(READS, (text) => this.deliver(JSON.parse(text))),
  );

  constructor(
    private readonly db: Database,
    private readonly log: Logger,
  ) {}

  /** It neither waits nor fails, as no run should be held up for the sake of a watcher. */
  offer(events: readonly AdmittedEvent[]): void {
    void this.listen(this.wishes);
    for (const event of events) {
      if (!this.wanted.has(event.deviceId)) continue;
      const buffer = this.unsent.get(event.deviceId) ?? new ReadBuffer();
      this.unsent.set(event.deviceId, buffer);
      for (const read of readsIn(event)) buffer.addRead(read);
    }
    if (this.unsent.size > 0 && !this.isSending) void this.send();
  }

  /** The caller has made sure that the device is its organization's. The first batch comes at once, and is empty. */
  async *watch(deviceId: string, signal: AbortSignal): AsyncGenerator<TagBatch> {
    const buffer = new ReadBuffer();
    const ask = async (): Promise<void> => {
      await this.listen(this.reads);
      await this.notify(WANTED, deviceId);
    };
    const asking = setInterval(() => void ask(), ASK_MS).unref();
    this.watchers.set(buffer, deviceId);
    try {
      await ask();
      yield { tags: [], dropped: 0 };
      while (!signal.aborted) {
        if (!buffer.isEmpty) yield buffer.take();
        await pause(SEND_MS, undefined, { signal }).catch(() => {});
      }
    } finally {
      clearInterval(asking);
      this.watchers.delete(buffer);
    }
  }

  private noteWanted(deviceId: string): void {
    clearTimeout(this.wanted.get(deviceId));
    this.wanted.set(deviceId, setTimeout(() => this.wanted.delete(deviceId), WANTED_FOR_MS).unref());
  }

  private async send(): Promise<void> {
    this.isSending = true;
    while (this.unsent.size > 0) {
      await pause(SEND_MS, undefined, { ref: false });
      const taken = [...this.unsent];
      this.unsent.clear();
      for (const [deviceId, buffer] of taken)
        for (const parcel of buffer.parcels(deviceId)) await this.notify(READS, parcel);
    }
    this.isSending = false;
  }

  private deliver(parcel: Parcel): void {
    for (const [buffer, deviceId] of this.watchers)
      if (deviceId === parcel.deviceId) buffer.addParcel(parcel);
  }

  private notify(channel: string, payload: string): Promise<void> {
    return this.db
      .notify(channel, payload)
      .catch((error: unknown) => this.log.debug({ err: error }, 'Could not stream tags.'));
  }

  private listen(channel: OnFirstUse<void>): Promise<void> {
    return channel
      .get()
      .catch((error: unknown) => this.log.debug({ err: error }, 'Could not listen for streams of tags.'));
  }
}
