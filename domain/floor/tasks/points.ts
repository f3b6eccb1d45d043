import { inArray } from 'drizzle-orm';
import { z } from 'zod';
import type { Queries } from '@/db/database';
import { devices } from '@/db/schema/devices';
import { logicalPoints } from '@/db/schema/tasks';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { hasId, requireFound } from '@/domain/kit/rows';
import { refuseField, validated } from '@/domain/kit/validate';
import type { ChoiceSource } from '@/domain/resources/choices/source';
import { describe } from '@/lib/json';
import { suggest } from '@/lib/nearest';
import { readsTags } from '@/model/devices/definition';
import { Refusal } from '@/model/errors';
import { grouped } from '@/model/limits';
import { displayName } from '@/model/process-file';
import { TASK_LIMITS } from '@/model/tasks';
import type { DeviceContext } from '../devices/context';
import { requireDeviceIn } from '../devices/queries';

export type LogicalPoint = typeof logicalPoints.$inferSelect;
export type PointReader = Pick<LogicalPoint, 'name' | 'deviceId' | 'antennas'>;

const POINT = z.object({ name: displayName(), antennas: z.array(z.int().min(1).max(65_535)).max(256) });

/** By point. A device's own name is a point too, unless a point has been given that name. */
export async function readersByPoint(tx: Queries, only?: string[]): Promise<Map<string, PointReader[]>> {
  const given = await tx
    .select()
    .from(logicalPoints)
    .where(only && inArray(logicalPoints.name, only));
  const named = await tx
    .select({ name: devices.name, deviceId: devices.id })
    .from(devices)
    .where(only && inArray(devices.name, only));
  return new Map<string, PointReader[]>([
    ...named.map((device): [string, PointReader[]] => [device.name, [{ ...device, antennas: [] }]]),
    ...Map.groupBy(given, ({ name }) => name),
  ]);
}

export async function requirePoint(tx: Queries, point: string): Promise<void> {
  if ((await readersByPoint(tx, [point])).has(point)) return;
  const ending = suggest(point, (await readersByPoint(tx)).keys());
  refuseField('point', `There is no logical point or device called ${describe(point)}${ending}`);
}

export function readersAt(
  { db }: DbContext,
  { organizationId }: Actor,
  points: readonly string[],
): Promise<Map<string, PointReader[]>> {
  return db.tenant(organizationId, (tx) => readersByPoint(tx, [...points]));
}

/** By name. There are few enough to page through in memory. */
export async function listPoints(
  { db }: DbContext,
  actor: Actor,
  request: PageRequest,
): Promise<Page<LogicalPoint>> {
  const all = await db.tenant(actor.organizationId, (tx) => tx.select().from(logicalPoints));
  const keyOf = ({ name, id }: LogicalPoint): string => `${name}\n${id}`;
  all.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  return readPage(request, {
    read: async (after = '', limit) => all.filter((point) => keyOf(point) > after).slice(0, limit),
    keyOf,
    isKey: (text) => text.includes('\n'),
    count: async () => all.length,
  });
}

export function setPoint({ db }: DbContext, actor: Actor, given: PointReader): Promise<LogicalPoint> {
  const { organizationId } = actor;
  const { name, antennas: listed } = validated(POINT, given);
  const antennas = [...new Set(listed)].sort((a, b) => a - b);
  return db.tenant(organizationId, async (tx) => {
    const device = await requireDeviceIn(tx, given.deviceId);
    const has = device.facts?.antennas;
    const lacking = typeof has === 'number' && antennas.find((antenna) => antenna > has);
    if (lacking) refuseField('antennas', `"${device.name}" has no antenna ${lacking}: it has ${has}.`);
    const [point] = await tx
      .insert(logicalPoints)
      .values({ organizationId, name, deviceId: device.id, antennas })
      .onConflictDoUpdate({ target: [logicalPoints.deviceId, logicalPoints.name], set: { antennas } })
      .returning();
    if ((await tx.$count(logicalPoints)) > TASK_LIMITS.readersAtPoints)
      throw new Refusal(
        'CONFLICT',
        `An organization can have ${grouped(TASK_LIMITS.readersAtPoints)} readers at logical points.`,
      );
    await recordAudit(tx, actor, {
      action: 'logical_point.set',
      subject: name,
      details: { device: device.name, antennas },
    });
    return point as LogicalPoint;
  });
}

export function removePoint({ db }: DbContext, actor: Actor, id: string): Promise<LogicalPoint> {
  return db.tenant(actor.organizationId, async (tx) => {
    const [row] = await tx.delete(logicalPoints).where(hasId(logicalPoints.id, id)).returning();
    const point = requireFound('logical point', row);
    await recordAudit(tx, actor, { action: 'logical_point.removed', subject: point.name });
    return point;
  });
}

export const POINT_CHOICES: ChoiceSource<DeviceContext> = {
  name: 'task.points',
  permission: 'device:read',
  async list(context, { organizationId }) {
    const routes = await context.deviceRoutes.of(context, organizationId);
    const isReader = ({ deviceId }: PointReader): boolean => {
      const device = routes.get(deviceId);
      return device !== undefined && readsTags(device.definition);
    };
    return [...(await context.db.tenant(organizationId, (tx) => readersByPoint(tx)))]
      .filter(([, readers]) => readers.some(isReader))
      .map(([value]) => ({ value }))
      .sort((a, b) => a.value.localeCompare(b.value));
  },
};
