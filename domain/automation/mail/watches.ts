import { eq, inArray } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { mailWatches } from '@/db/schema/mail';
import type { CompiledProcess } from '@/engine/compile/graph/compiled';
import { MAIL_TRIGGERS, type MailTriggerConfig } from '@/nodes/integrations/mail/triggers';

export type Watch = typeof mailWatches.$inferSelect;

export function mailTriggerOf({
  trigger,
}: CompiledProcess): { type: string; config: MailTriggerConfig } | undefined {
  const { type } = trigger.definition;
  return MAIL_TRIGGERS.some((each) => each.type === type)
    ? { type, config: trigger.config as MailTriggerConfig }
    : undefined;
}

function pollNow(): Pick<Watch, 'changedAt' | 'pollAt' | 'quietPolls'> {
  const now = new Date();
  return { changedAt: now, pollAt: now, quietPolls: 0 };
}

/** Part of publishing. A new version keeps its position in the mailbox, so no mail falls between two versions. */
export async function syncMailWatch(
  tx: Queries,
  { processId, organizationId }: Pick<Watch, 'processId' | 'organizationId'>,
  compiled: CompiledProcess,
): Promise<void> {
  const trigger = mailTriggerOf(compiled);
  if (!trigger) {
    await tx.delete(mailWatches).where(eq(mailWatches.processId, processId));
    return;
  }
  const changed = { connectionName: trigger.config.connection, ...pollNow() };
  await tx
    .insert(mailWatches)
    .values({ processId, organizationId, since: changed.changedAt, ...changed })
    .onConflictDoUpdate({ target: mailWatches.processId, set: changed });
}

/** So that whoever mends a connection does not wait out its trigger's backoff. */
export async function wakeMailWatches(tx: Queries, connectionName: string): Promise<void> {
  await tx.update(mailWatches).set(pollNow()).where(eq(mailWatches.connectionName, connectionName));
}

/** For the trigger's card, by process. A poll that is under way is not overdue. */
export async function readMailPolls(
  tx: Queries,
  processIds: readonly string[],
): Promise<Map<string, { lastPollAt: Date | null; dueAt: Date }>> {
  const watches = await tx
    .select()
    .from(mailWatches)
    .where(inArray(mailWatches.processId, [...processIds]));
  return new Map(
    watches.map(({ processId, polledAt, leasedUntil, pollAt }) => [
      processId,
      { lastPollAt: polledAt, dueAt: leasedUntil ?? pollAt },
    ]),
  );
}
