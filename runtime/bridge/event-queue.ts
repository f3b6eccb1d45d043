import { LossTally } from '@/device-bridge/core/losses';
import type { BridgeEvent } from '@/model/devices/messages';

interface Lane {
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
  private readonly lanes = new Map<string, Lane>();
  private bytes = 0;

  constructor(private readonly limitBytes: number) {}

  get isEmpty(): boolean {
    return this.lanes.size === 0;
  }

  push(event: BridgeEvent): void {
    const bytes = JSON.stringify(event.payload).length + OVERHEAD_BYTES;
    const lane = this.lanes.get(event.deviceId) ?? { entries: [], head: 0, bytes: 0 };
    this.lanes.set(event.deviceId, lane);
    lane.entries.push({ event, bytes });
    lane.bytes += bytes;
    this.bytes += bytes;
    while (this.bytes > this.limitBytes) {
      const fullest = this.lanes.values().reduce((most, each) => (each.bytes > most.bytes ? each : most));
      for (const dropped of this.shift(fullest, 1)) this.losses.add(dropped);
    }
  }

  /** About `count` events, with an equal share for each device. */
  take(count: number): BridgeEvent[] {
    const share = Math.ceil(count / this.lanes.size);
    return [...this.lanes.values()].flatMap((lane) => this.shift(lane, share));
  }

  private shift(lane: Lane, count: number): BridgeEvent[] {
    const taken = lane.entries.slice(lane.head, lane.head + count);
    lane.head += taken.length;
    for (const { bytes } of taken) {
      lane.bytes -= bytes;
      this.bytes -= bytes;
    }
    if (lane.bytes === 0) this.lanes.delete(taken[0]?.event.deviceId ?? '');
    // Seldom enough to cost little for each event, and often enough that little is held on to.
    else if (lane.head * 8 > lane.entries.length) {
      lane.entries = lane.entries.slice(lane.head);
      lane.head = 0;
    }
    return taken.map(({ event }) => event);
  }
}
