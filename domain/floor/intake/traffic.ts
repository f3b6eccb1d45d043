import { sql } from 'drizzle-orm';
import type { Logger } from 'pino';
import type { Database } from '@/db/database';
import { isOutage } from '@/db/errors';
import { insertMany } from '@/db/insert-many';
import { deviceTraffic } from '@/db/schema/device-traffic';
import { WriteBehind } from '@/domain/kit/write-behind';
import type { AdmittedEvent } from '../devices/events';
import { readsIn } from '../devices/reads';

type Count = typeof deviceTraffic.$inferSelect;

const FLUSH_MS = 1_000;
const QUARTER_HOUR_MS = 900_000;
export const TRAFFIC_KEPT_MS = 400 * 24 * 3_600_000;
// A device may claim any number, and a sum that overflowed would lose the counts of all the others.
const MAX_READS_OF_A_TAG = 1e9;

/** An event that was spooled belongs to its own time. One from a clock that is plainly wrong counts as it comes. */
function quarterOf({ at }: AdmittedEvent, nowMs: number): Date {
  const isCredible = at.getTime() <= nowMs && at.getTime() > nowMs - TRAFFIC_KEPT_MS;
  return new Date(Math.floor((isCredible ? at.getTime() : nowMs) / QUARTER_HOUR_MS) * QUARTER_HOUR_MS);
}

function readCountOf(seen: AdmittedEvent): number {
  return readsIn(seen).reduce((sum, { count }) => sum + Math.min(Math.round(count), MAX_READS_OF_A_TAG), 0);
}

/** Counts events by device, kind and quarter hour, and writes the sums once a second. A crash loses that second's. */
export class TrafficCounter {
  private readonly unsaved = new WriteBehind<Count>(FLUSH_MS, (counts) => this.save(counts));

  constructor(
    private readonly db: Database,
    private readonly log: Logger,
  ) {}

  count(organizationId: string, admitted: readonly AdmittedEvent[]): void {
    const nowMs = Date.now();
    for (const seen of admitted) {
      const { deviceId, event } = seen;
      this.add({
        organizationId,
        quarter: quarterOf(seen, nowMs),
        deviceId,
        event,
        events: 1,
        reads: readCountOf(seen),
      });
    }
  }

  flush(): Promise<void> {
    return this.unsaved.flush();
  }

  private add(count: Count): void {
    const key = `${count.quarter.getTime()} ${count.deviceId} ${count.event}`;
    const sum = this.unsaved.entry(key, () => ({ ...count, events: 0, reads: 0 }));
    sum.events += count.events;
    sum.reads += count.reads;
  }

  private async save(all: Map<string, Count>): Promise<void> {
    const taken = Map.groupBy(all.values(), ({ organizationId }) => organizationId);
    for (const [organizationId, counts] of taken) {
      let mayBeCommitted = false;
      try {
        await this.db.tenant(organizationId, async (tx) => {
          await tx.execute(sql`${insertMany(deviceTraffic, counts)}
            on conflict (organization_id, quarter, device_id, event) do update
            set events = ${deviceTraffic}.events + excluded.events, reads = ${deviceTraffic}.reads + excluded.reads`);
          mayBeCommitted = true;
        });
      } catch (error) {
        // Saving them again after a commit whose answer was lost would double them.
        if (isOutage(error) && !mayBeCommitted) for (const count of counts) this.add(count);
        else this.log.warn({ err: error }, 'Could not save the counts of device events.');
      }
    }
  }
}
