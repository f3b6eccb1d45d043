import { eq, inArray, sql } from 'drizzle-orm';
import { insertMany } from '@/db/insert-many';
import { deadLetters, devices } from '@/db/schema/devices';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import type { Page, PageRequest } from '@/domain/kit/paging';
import { HIGHEST_FIRST, listRows } from '@/domain/kit/row-pages';
import { hasId } from '@/domain/kit/rows';
import { isUuid } from '@/domain/kit/validate';
import { storable } from './names';

export type DeadLetter = typeof deadLetters.$inferSelect;

export interface NewDeadLetter {
  organizationId: string;
  /** As the message claimed it. One that is not the organization's is left out. */
  deviceId?: string | null | undefined;
  event?: string | null | undefined;
  /** A sentence for the user. */
  reason: string;
  body: string;
}

// For each device, so that one that sends nothing but garbage does not push out another's.
const KEPT_LETTERS = 100;
const MAX_BODY_LENGTH = 8_000;
const MAX_REASON_LENGTH = 2_000;
const MAX_EVENT_LENGTH = 200;

export async function recordDeadLetters(
  { db }: DbContext,
  organizationId: string,
  letters: readonly NewDeadLetter[],
): Promise<void> {
  const claimed = [
    ...new Set(letters.flatMap(({ deviceId }) => (deviceId && isUuid(deviceId) ? deviceId : []))),
  ];
  await db.tenant(organizationId, async (tx) => {
    const known = await tx
      .select({ id: devices.id })
      .from(devices)
      .where(inArray(devices.id, claimed))
      .for('key share');
    const ids = new Set(known.map(({ id }) => id));
    const byDevice = Map.groupBy(letters, ({ deviceId }) =>
      deviceId && ids.has(deviceId) ? deviceId : null,
    );
    for (const [deviceId, own] of byDevice) {
      const rows = own.slice(-KEPT_LETTERS).map(({ event, reason, body }) => ({
        organizationId,
        deviceId,
        event: event ? storable(event, MAX_EVENT_LENGTH) : null,
        reason: storable(reason, MAX_REASON_LENGTH),
        body: body.slice(0, MAX_BODY_LENGTH),
        at: new Date(),
      }));
      await tx.execute(insertMany(deadLetters, rows));
      const ofDevice = deviceId ? eq(deadLetters.deviceId, deviceId) : sql`device_id is null`;
      // Rows that another batch is deleting are skipped, so that neither waits for the other.
      await tx.execute(sql`
        delete from ${deadLetters} where id in (
          select id from ${deadLetters} where ${ofDevice} and id <= (
            select id from ${deadLetters} where ${ofDevice} order by id desc offset ${KEPT_LETTERS} limit 1)
          for update skip locked)`);
    }
  });
}

/** The newest first. */
export function listDeadLetters(
  context: DbContext,
  actor: Actor,
  request: PageRequest & { deviceId?: string | null | undefined },
): Promise<Page<DeadLetter>> {
  const { deviceId } = request;
  const matching = deviceId ? hasId(deadLetters.deviceId, deviceId) : undefined;
  return listRows(context, actor, deadLetters, HIGHEST_FIRST, request, matching);
}

/** Gives how many there were. */
export function clearDeadLetters({ db }: DbContext, actor: Actor): Promise<number> {
  return db.tenant(actor.organizationId, async (tx) => {
    const { length: count } = await tx.delete(deadLetters).returning({ id: deadLetters.id });
    if (count > 0) await recordAudit(tx, actor, { action: 'dead_letters.cleared', details: { count } });
    return count;
  });
}
