import { and, eq, isNull, ne } from 'drizzle-orm';
import type { Database, Queries } from '@/db/database';
import { devices } from '@/db/schema/devices';
import { facilities, floors, heldReaders, jobs, placedReaders, zoneMaps } from '@/db/schema/places';
import type { Zone } from '@/lib/geometry';
import type { AntennaZone, Placement, ReaderType } from '@/model/places/readers';
import type { JobType, Tracking } from '@/model/places/recipe';

export interface TrackedReader {
  deviceId: string;
  name: string;
  type: ReaderType;
  /** Null if its antennas are on no one floor. */
  floor: string | null;
  /** The zone of an antenna that has none of its own. */
  readerZone: string;
  antennaZones: AntennaZone[];
  /** Each reader of a location job has one, and a floor. */
  placement: Placement | null;
}

export interface TrackedJob extends Tracking {
  id: string;
  type: JobType;
  startedAt: Date;
  /** Where all its readers are. */
  facility: { id: string; name: string };
  readers: TrackedReader[];
  /** Those of the facility's current zone map, on all floors. Empty if it has none. */
  zones: Zone[];
}

/** Database triggers notify it, so no change is missed, whichever code makes it. */
const CHANNEL = 'millrace_tracking_plan';

async function readHeldReaders(tx: Queries): Promise<Map<string, { reader: TrackedReader }[]>> {
  const { deviceId, type, readerZone, antennaZones, placement } = placedReaders;
  const rows = await tx
    .select({
      jobId: heldReaders.jobId,
      name: devices.name,
      floor: floors.name,
      deviceId,
      type,
      readerZone,
      antennaZones,
      placement,
    })
    .from(heldReaders)
    .innerJoin(placedReaders, eq(deviceId, heldReaders.deviceId))
    .innerJoin(devices, eq(devices.id, deviceId))
    .leftJoin(floors, eq(floors.id, placedReaders.floorId))
    .where(ne(heldReaders.operation, 'DO_NOTHING'))
    .orderBy(devices.name);
  return Map.groupBy(
    rows.map(({ jobId, ...row }) => ({ jobId, reader: { ...row, readerZone: row.readerZone ?? row.name } })),
    ({ jobId }) => jobId,
  );
}

/** An organization's running jobs, the oldest first. No reader is in two. */
export function readTrackingPlan({ db }: { db: Database }, organizationId: string): Promise<TrackedJob[]> {
  return db.tenant(organizationId, async (tx) => {
    const running = await tx
      .select({ job: jobs, facility: { id: facilities.id, name: facilities.name }, zones: zoneMaps.zones })
      .from(jobs)
      .innerJoin(facilities, eq(facilities.id, jobs.facilityId))
      .leftJoin(zoneMaps, and(eq(zoneMaps.facilityId, jobs.facilityId), eq(zoneMaps.isCurrent, true)))
      .where(isNull(jobs.stoppedAt))
      .orderBy(jobs.startedAt, jobs.id);
    if (running.length === 0) return [];
    const held = await readHeldReaders(tx);
    return running.map(({ job: { id, type, startedAt, tracking }, facility, zones }) => ({
      id,
      type,
      startedAt,
      ...tracking,
      facility,
      readers: (held.get(id) ?? []).map(({ reader }) => reader),
      zones: zones ?? [],
    }));
  });
}

/**
 * Calls the listener after each commit that may have changed an organization's plan. What is committed while the
 * database cannot be reached is not told, so read the plan afresh now and then too.
 */
export function onTrackingPlanChange(
  { db }: { db: Database },
  listener: (organizationId: string) => void,
): Promise<void> {
  return db.listen(CHANNEL, listener);
}
