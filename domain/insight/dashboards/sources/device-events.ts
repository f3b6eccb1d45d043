import { and, eq, gte, lt, sql } from 'drizzle-orm';
import { deviceTraffic } from '@/db/schema/device-traffic';
import { devices } from '@/db/schema/devices';
import type { QueryOver } from '@/model/dashboards/query';
import { type Fact, type FactContext, MAX_FACTS, periodOf } from './source';

const GROUPS = {
  device: sql<string>`coalesce(${devices.name}, 'Deleted devices')`,
  event: deviceTraffic.event,
};

export function deviceEventFacts(
  { db, actor: { organizationId }, span }: FactContext,
  { measure, splitBy, deviceId, event }: QueryOver<'deviceEvents'>,
): Promise<Fact[]> {
  return db.tenant(organizationId, (tx) =>
    tx
      .select({
        period: periodOf(deviceTraffic.quarter, span),
        group: splitBy ? GROUPS[splitBy] : sql<null>`null::text`,
        value: sql<number>`sum(${deviceTraffic[measure]})::float8`,
      })
      .from(deviceTraffic)
      .leftJoin(devices, eq(devices.id, deviceTraffic.deviceId))
      .where(
        and(
          eq(deviceTraffic.organizationId, organizationId),
          gte(deviceTraffic.quarter, span.from),
          lt(deviceTraffic.quarter, span.to),
          deviceId ? eq(deviceTraffic.deviceId, deviceId) : undefined,
          event ? eq(deviceTraffic.event, event) : undefined,
        ),
      )
      .groupBy(sql`1, 2`)
      .limit(MAX_FACTS + 1),
  );
}
