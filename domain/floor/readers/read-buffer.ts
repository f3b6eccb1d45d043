import type { Read } from '../devices/reads';

export type StreamedTag = Omit<Read, 'deviceId'>;

export interface TagBatch {
  tags: StreamedTag[];
  /** The reads that there was no room for. */
  dropped: number;
}

export type Parcel = TagBatch & { deviceId: string };

export const MAX_TAGS_IN_A_BATCH = 1_000;
/** PostgreSQL takes notifications of under 8,000 bytes. This leaves room for one more tag, and the envelope. */
const PARCEL_BYTES = 7_000;

/** Reads that wait to be handed on, each tag once for every antenna. */
export class ReadBuffer {
  private readonly tags = new Map<string, StreamedTag>();
  private dropped = 0;

  get isEmpty(): boolean {
    return this.tags.size === 0 && this.dropped === 0;
  }

  addRead({ epc, tid, antenna, rssi, count, atMs }: StreamedTag): void {
    const key = `${epc} ${antenna}`;
    const earlier = this.tags.get(key);
    if (!earlier && this.tags.size >= MAX_TAGS_IN_A_BATCH) this.dropped += count;
    else
      this.tags.set(key, {
        epc,
        tid: tid ?? earlier?.tid,
        antenna,
        rssi,
        count: count + (earlier?.count ?? 0),
        atMs,
      });
  }

  addParcel({ tags, dropped }: TagBatch): void {
    for (const tag of tags) this.addRead(tag);
    this.dropped += dropped;
  }

  take(): TagBatch {
    const batch = { tags: [...this.tags.values()], dropped: this.dropped };
    this.tags.clear();
    this.dropped = 0;
    return batch;
  }

  /** Takes all, as JSON in pieces that each fit a notification. */
  *parcels(deviceId: string): Generator<string> {
    const { tags: all, dropped } = this.take();
    let tags: StreamedTag[] = [];
    let bytes = 0;
    for (const tag of all) {
      if (bytes > PARCEL_BYTES) {
        yield JSON.stringify({ deviceId, tags, dropped: 0 });
        [tags, bytes] = [[], 0];
      }
      tags.push(tag);
      bytes += JSON.stringify(tag).length + 1;
    }
    if (tags.length > 0) yield JSON.stringify({ deviceId, tags, dropped });
  }
}
