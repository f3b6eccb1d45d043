import { setTimeout } from 'node:timers/promises';
import { and, eq, gt } from 'drizzle-orm';
import { deviceEventCounts, recentDeviceEvents } from '@/db/schema/devices';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { FLUSH_MS } from './activity';
import { requireDevice } from './queries';
import type { DeviceAddress } from './transport';

export type RecentEvent = typeof recentDeviceEvents.$inferSelect;
export type EventCount = typeof deviceEventCounts.$inferSelect;

export interface Activity {
  /** The oldest first. */
  events: RecentEvent[];
  counts: EventCount[];
}

export function readActivity(
  { db }: DbContext,
  { organizationId, deviceId }: DeviceAddress,
  afterId = 0,
): Promise<Activity> {
  return db.tenant(organizationId, async (tx) => ({
    events: await tx
      .select()
      .from(recentDeviceEvents)
      .where(and(eq(recentDeviceEvents.deviceId, deviceId), gt(recentDeviceEvents.id, afterId)))
      .orderBy(recentDeviceEvents.id),
    counts: await tx
      .select()
      .from(deviceEventCounts)
      .where(eq(deviceEventCounts.deviceId, deviceId))
      .orderBy(deviceEventCounts.event),
  }));
}

async function* follow(
  context: DbContext,
  device: DeviceAddress,
  signal: AbortSignal,
): AsyncGenerator<Activity> {
  let lastId: number | undefined;
  while (!signal.aborted) {
    const activity = await readActivity(context, device, lastId);
    if (lastId === undefined || activity.events.length > 0) yield activity;
    lastId = activity.events.at(-1)?.id ?? lastId ?? 0;
    await setTimeout(FLUSH_MS, undefined, { signal }).catch(() => {});
  }
}

/** The events that are kept, and then each new sample as it is written. */
export async function watchDevice(
  context: DbContext,
  actor: Actor,
  id: string,
  signal: AbortSignal,
): Promise<AsyncGenerator<Activity>> {
  const { id: deviceId, organizationId } = await requireDevice(context, actor, id);
  return follow(context, { organizationId, deviceId }, signal);
}
