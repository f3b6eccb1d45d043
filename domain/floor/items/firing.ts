import { and, eq, inArray, sql } from 'drizzle-orm';
import { isOutage } from '@/db/errors';
import { itemTransitions } from '@/db/schema/items';
import type { ProcessContext } from '@/domain/automation/processes/context';
import { type Published, processesTriggeredBy, publishedOf } from '@/domain/automation/processes/queries';
import { triggerConfig } from '@/domain/automation/processes/trigger-config';
import { idsOf } from '@/domain/kit/rows';
import type { Asker } from '@/lib/child-processes/process-pool';
import type { ItemEvent } from '@/model/items';
import { type ItemTriggerConfig, itemTrigger, passesFilters } from '@/nodes/core/items/trigger';
import { type NewDeadLetter, recordDeadLetters } from '../devices/dead-letters';
import type { TriggerContext } from '../triggers/context';
import { throwIfFailed } from '../triggers/rules';
import { noteFault, startRun } from '../triggers/start-run';
import type { Transition } from './queries';

interface Listener {
  version: Published;
  config: ItemTriggerConfig;
}

const TRANSITIONS_AT_ONCE = 200;

export async function readListeners(context: ProcessContext, organizationId: string): Promise<Listener[]> {
  const listening = await context.db.tenant(organizationId, (tx) => processesTriggeredBy(tx, [itemTrigger]));
  const listeners: Listener[] = [];
  for (const process of listening) {
    try {
      const version = await publishedOf(context, process);
      const config = triggerConfig(version.process, itemTrigger);
      if (config) listeners.push({ version, config });
    } catch (error) {
      if (isOutage(error)) throw error;
      context.log.error({ err: error, processId: process.id }, 'A process cannot listen to items.');
    }
  }
  return listeners;
}

function eventOf({ id, organizationId, sequence, owesRuns, ...event }: Transition): ItemEvent {
  return { ...event, observationTime: event.observationTime.toISOString() };
}

/** Gives a dead letter for each offer whose trigger fails. Only an outage rejects it. */
async function fire(
  context: TriggerContext,
  asker: Asker,
  listeners: Listener[],
  transitions: Transition[],
): Promise<NewDeadLetter[]> {
  const offers = transitions.flatMap((transition) =>
    listeners
      .filter(({ config }) => passesFilters(config, transition))
      .map(({ version, config }) => ({
        version,
        transition,
        rule: { input: eventOf(transition), when: config.when },
      })),
  );
  const letters: NewDeadLetter[] = [];
  await context.rules.forEachMatch(asker, offers, async ({ version, transition, rule: { input } }, match) => {
    const { id, organizationId, deviceId } = transition;
    try {
      throwIfFailed(match);
      await startRun(context, version, String(id), input);
    } catch (error) {
      const reason = noteFault(context, version, error);
      letters.push({ organizationId, deviceId, reason, body: JSON.stringify(input) });
    }
  });
  return letters;
}

/**
 * A transition is stored as owing its runs, and stays so until they are committed. After a crash in between it is
 * offered again, and its id keeps it from starting a second run. Once `stop` has aborted, one more batch is done,
 * unless its rules are heavy.
 */
export async function startOwedRuns(
  context: TriggerContext,
  organizationId: string,
  stop: AbortSignal,
): Promise<void> {
  const { db } = context;
  const { id, owesRuns } = itemTransitions;
  const isOwing = and(eq(itemTransitions.organizationId, organizationId), sql`${owesRuns}`);
  let owing: Transition[];
  do {
    owing = await db.tenant(organizationId, (tx) =>
      tx.select().from(itemTransitions).where(isOwing).orderBy(id).limit(TRANSITIONS_AT_ONCE),
    );
    if (owing.length === 0) return;
    const listeners = await readListeners(context, organizationId);
    const letters = await fire(context, { organizationId, signal: stop }, listeners, owing);
    if (letters.length > 0) await recordDeadLetters(context, organizationId, letters);
    const isDone = and(isOwing, inArray(id, idsOf(owing)));
    await db.tenant(organizationId, (tx) =>
      tx.update(itemTransitions).set({ owesRuns: false }).where(isDone),
    );
  } while (owing.length === TRANSITIONS_AT_ONCE && !stop.aborted);
}
