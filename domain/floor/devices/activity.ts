import { inArray, sql } from 'drizzle-orm';
import type { Logger } from 'pino';
import type { Database, Queries } from '@/db/database';
import { insertMany } from '@/db/insert-many';
import { deviceEventCounts, devices, recentDeviceEvents } from '@/db/schema/devices';
import type { ProcessAddress } from '@/domain/automation/runs/admission';
import type { TriggerError } from '@/domain/automation/runs/floor';
import { saveTriggerError } from '@/domain/automation/triggers/faults';
import { WriteBehind } from '@/domain/kit/write-behind';
import { isLargerThan } from '@/lib/json-text';
import type { AdmittedEvent } from './events';

interface Tally {
  deviceId: string;
  event: string;
  count: number;
  sample: AdmittedEvent[];
}

interface Unsaved {
  tallies: Map<string, Tally>;
  /** By process: why its trigger last failed, or null if it has started a run since. */
  outcomes: Map<string, TriggerError>;
}

export const FLUSH_MS = 500;
// Both are for each kind of event, so that a flood of reads does not push out a change of input.
const SAMPLED_PER_FLUSH = 20;
const KEPT_EVENTS = 50;
const MAX_SAMPLE_BYTES = 16_000;

async function saveTallies(tx: Queries, organizationId: string, all: Tally[]): Promise<void> {
  // The lock makes workers take turns, and leaves out any device that has been deleted meanwhile.
  const present = await tx
    .select({ id: devices.id })
    .from(devices)
    .where(inArray(devices.id, [...new Set(all.map(({ deviceId }) => deviceId))]))
    .orderBy(devices.id)
    .for('no key update');
  const ids = new Set(present.map(({ id }) => id));
  const tallies = all.filter(({ deviceId }) => ids.has(deviceId));
  if (tallies.length === 0) return;

  const counts = tallies.map(({ deviceId, event, count }) => ({ organizationId, deviceId, event, count }));
  const samples = tallies
    .flatMap(({ sample }) => sample)
    .sort((a, b) => a.at.getTime() - b.at.getTime())
    .map(({ deviceId, event, payload, at }) => ({
      organizationId,
      deviceId,
      event,
      at,
      payload: isLargerThan(payload, MAX_SAMPLE_BYTES) ? null : payload,
    }));
  await tx
    .update(devices)
    .set({ lastSeenAt: new Date() })
    .where(inArray(devices.id, [...ids]));
  await tx.execute(sql`${insertMany(deviceEventCounts, counts)}
    on conflict (device_id, event) do update set count = ${deviceEventCounts}.count + excluded.count`);
  await tx.execute(insertMany(recentDeviceEvents, samples));
  await tx.execute(sql`
    delete from ${recentDeviceEvents} where id in (
      select id from (
        select id, row_number() over (partition by device_id, event order by id desc) as place
        from ${recentDeviceEvents} where ${inArray(recentDeviceEvents.deviceId, [...ids])}
      ) as ranked where place > ${KEPT_EVENTS})`);
}

/**
 * Gathers what pages show of the stream of events, and writes it twice a second. It is only for people to watch, so
 * a crash or an outage may lose the latest of it.
 */
export class DeviceActivity {
  private readonly unsaved = new WriteBehind<Unsaved>(FLUSH_MS, (taken) => this.save(taken));

  constructor(
    private readonly db: Database,
    private readonly log: Logger,
  ) {}

  noteEvent(organizationId: string, seen: AdmittedEvent): void {
    const { deviceId, event } = seen;
    const { tallies } = this.of(organizationId);
    const key = `${deviceId} ${event}`;
    const tally = tallies.get(key) ?? { deviceId, event, count: 0, sample: [] };
    tally.sample[tally.count % SAMPLED_PER_FLUSH] = seen;
    tally.count += 1;
    tallies.set(key, tally);
  }

  /** With no fault, the trigger has started a run. */
  noteTrigger({ organizationId, processId }: ProcessAddress, fault?: string): void {
    const outcome = fault === undefined ? null : { message: fault, at: new Date().toISOString() };
    this.of(organizationId).outcomes.set(processId, outcome);
  }

  flush(): Promise<void> {
    return this.unsaved.flush();
  }

  private of(organizationId: string): Unsaved {
    return this.unsaved.entry(organizationId, () => ({ tallies: new Map(), outcomes: new Map() }));
  }

  private async save(taken: Map<string, Unsaved>): Promise<void> {
    for (const [organizationId, { tallies, outcomes }] of taken) {
      await this.db
        .tenant(organizationId, async (tx) => {
          await saveTallies(tx, organizationId, [...tallies.values()]);
          for (const processId of [...outcomes.keys()].sort())
            await saveTriggerError(tx, processId, outcomes.get(processId) ?? null);
        })
        .catch((error: unknown) => this.log.warn({ err: error }, 'Could not save the activity of devices.'));
    }
  }
}
