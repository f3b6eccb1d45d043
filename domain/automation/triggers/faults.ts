import { and, eq, isNotNull } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { isOutage } from '@/db/errors';
import { triggers } from '@/db/schema/triggers';
import type { BaseContext } from '@/domain/kit/context';
import { INTERNAL_MESSAGE } from '@/domain/kit/refusals';
import { Refusal } from '@/model/errors';
import type { Process } from '../processes/queries';
import type { TriggerError } from '../runs/floor';

/** Null clears it, which writes nothing if there is none. */
export async function saveTriggerError(
  tx: Queries,
  processId: string,
  lastError: TriggerError,
): Promise<void> {
  const isNews = and(
    eq(triggers.processId, processId),
    lastError ? undefined : isNotNull(triggers.lastError),
  );
  await tx.update(triggers).set({ lastError }).where(isNews);
}

/**
 * Runs `fire`, and keeps on the process's trigger whether it worked. A fault of one trigger is not thrown, so
 * that it holds up no other.
 */
export async function tryToFire(
  { db, log }: BaseContext,
  { id: processId, organizationId }: Pick<Process, 'id' | 'organizationId'>,
  fire: () => Promise<unknown>,
): Promise<boolean> {
  let lastError: TriggerError = null;
  try {
    await fire();
  } catch (error) {
    if (isOutage(error)) throw error;
    log.error({ err: error, processId }, 'A trigger could not start its process.');
    const message = error instanceof Refusal ? error.message : INTERNAL_MESSAGE;
    lastError = { message, at: new Date().toISOString() };
  }
  await db.tenant(organizationId, (tx) => saveTriggerError(tx, processId, lastError));
  return lastError === null;
}
