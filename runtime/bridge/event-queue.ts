import { LossTally } from '@/device-bridge/core/losses';
import type { BridgeEvent } from '@/model/devices/messages';

interface DeviceQueue {
  /** Those before `head` have gone. */
  entries: { event: BridgeEvent; bytes: number }[];
  head: number;
  bytes: number;
}

// Roughly what an event takes beside its payload.
const OVERHEAD_BYTES = 150;

/**
 * Events that wait for the database. Devices take turns, and when it is full the one with the most waiting loses
 * its oldest. So a device that floods delays and drops only its own.
 */
export class EventQueue {
  readonly losses = new LossTally();
  private readonly queues = new Map<string, DeviceQueue>();
  private bytes = 0;

  constructor(private readonly limitBytes: number) {}

  get isEmpty(): boolean {
    return this.queues.size === 0;
  }

  push(event: BridgeEvent): void {
    const bytes = JSON.stringify(event.payload).length + OVERHEAD_BYTES;
    const queue = this.queues.get(event.deviceId) ?? { entries: [], head: 0, bytes: 0 };
    this.queues.set(event.deviceId, queue);
    queue.entries.push({ event, bytes });
    queue.bytes += bytes;
    this.bytes += bytes;
    while (this.bytes > this.limitBytes) {
      const fullest = this.queues.values().reduce((most, each) => (each.bytes > most.bytes ? each : most));
      for (const dropped of this.shift(fullest, 1)) this.losses.add(dropped);
    }
  }

  /** About `count` events, with an equal share for each device. */
  take(count: number): BridgeEvent[] {
    const share = Math.ceil(count / this.queues.size);
    return [...this.queues.values()].flatMap((queue) => this.shift(queue, share));
  }

  private shift(queue: DeviceQueue, count: number): BridgeEvent[] {
    const taken = queue.entries.slice(queue.head, queue.head + count);
    queue.head += taken.length;
    for (const { bytes } of taken) {
      queue.bytes -= bytes;
      this.bytes -= bytes;
    }
    if (queue.bytes === 0) this.queues.delete(taken[0]?.event.deviceId ?? '');
    // Seldom enough to cost little for each event, and often enough that little is held on to.
    else if (queue.head * 8 > queue.entries.length) {
      queue.entries = queue.entries.slice(queue.head);
      queue.head = 0;
    }
    return taken.map(({ event }) => event);
  }
}
