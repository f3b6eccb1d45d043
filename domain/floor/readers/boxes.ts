import { setTimeout } from 'node:timers/promises';
import { and, desc, eq, gt, max, notInArray } from 'drizzle-orm';
import { devices } from '@/db/schema/devices';
import { tunnelBoxes } from '@/db/schema/tasks';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import type { Page, PageRequest } from '@/domain/kit/paging';
import { HIGHEST_FIRST, listRows } from '@/domain/kit/row-pages';
import { BOX_EVENT, boxVerdict } from '@/model/devices/box-verdict';
import type { AdmittedEvent } from '../devices/events';
import { storable } from '../devices/names';
import { requireDevice } from '../devices/queries';
import type { DeviceAddress } from '../devices/transport';

export type TunnelBox = typeof tunnelBoxes.$inferSelect;

const KEPT_BOXES = 200;
const WATCH_MS = 300;
const MAX_EVENT_ID_LENGTH = 500;

/** Keeps the latest verdicts. An event that is delivered again is kept once. */
export async function keepBoxes(
  { db }: DbContext,
  organizationId: string,
  events: readonly AdmittedEvent[],
): Promise<void> {
  const boxes = events.flatMap(({ id, deviceId, event, payload }) => {
    // A definition of the organization's own may have an event of this name, with any shape.
    const verdict = event === BOX_EVENT && boxVerdict.safeParse(payload).data;
    return verdict ? [{ organizationId, deviceId, eventId: storable(id, MAX_EVENT_ID_LENGTH), verdict }] : [];
  });
  for (const [deviceId, own] of Map.groupBy(boxes, (box) => box.deviceId)) {
    await db.tenant(organizationId, async (tx) => {
      const present = await tx
        .select({ id: devices.id })
        .from(devices)
        .where(eq(devices.id, deviceId))
        .for('key share');
      if (present.length === 0) return;
      await tx.insert(tunnelBoxes).values(own).onConflictDoNothing();
      const { id } = tunnelBoxes;
      const ofDevice = eq(tunnelBoxes.deviceId, deviceId);
      const kept = tx.select({ id }).from(tunnelBoxes).where(ofDevice).orderBy(desc(id)).limit(KEPT_BOXES);
      await tx.delete(tunnelBoxes).where(and(ofDevice, notInArray(id, kept)));
    });
  }
}

/** The newest first. */
export async function listBoxes(
  context: DbContext,
  actor: Actor,
  request: PageRequest & { deviceId: string },
): Promise<Page<TunnelBox>> {
  const { id } = await requireDevice(context, actor, request.deviceId);
  return listRows(context, actor, tunnelBoxes, HIGHEST_FIRST, request, eq(tunnelBoxes.deviceId, id));
}

async function* follow(
  { db }: DbContext,
  { organizationId, deviceId }: DeviceAddress,
  afterId: number | undefined,
  signal: AbortSignal,
): AsyncGenerator<TunnelBox[]> {
  const ofDevice = eq(tunnelBoxes.deviceId, deviceId);
  const [latest] = await db.tenant(organizationId, (tx) =>
    tx
      .select({ id: max(tunnelBoxes.id) })
      .from(tunnelBoxes)
      .where(ofDevice),
  );
  let lastId = afterId ?? latest?.id ?? 0;
  for (let isFirst = true; !signal.aborted; isFirst = false) {
    const boxes = await db.tenant(organizationId, (tx) =>
      tx
        .select()
        .from(tunnelBoxes)
        .where(and(ofDevice, gt(tunnelBoxes.id, lastId)))
        .orderBy(tunnelBoxes.id),
    );
    if (isFirst || boxes.length > 0) yield boxes;
    lastId = boxes.at(-1)?.id ?? lastId;
    await setTimeout(WATCH_MS, undefined, { signal }).catch(() => {});
  }
}

/** The boxes after the one with that number, or else from now on. The first answer comes at once, even if empty. */
export async function watchBoxes(
  context: DbContext,
  actor: Actor,
  request: { deviceId: string; afterNumber?: number | null | undefined },
  signal: AbortSignal,
): Promise<AsyncGenerator<TunnelBox[]>> {
  const { id: deviceId, organizationId } = await requireDevice(context, actor, request.deviceId);
  const { afterNumber } = request;
  const afterId =
    typeof afterNumber === 'number'
      ? Math.floor(Math.min(Math.max(afterNumber, 0), Number.MAX_SAFE_INTEGER))
      : undefined;
  return follow(context, { organizationId, deviceId }, afterId, signal);
}
