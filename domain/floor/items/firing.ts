import { and, eq, inArray, sql } from 'drizzle-orm';
import { isOutage } from '@/db/errors';
import { itemTransitions } from '@/db/schema/items';
import { processes } from '@/db/schema/processes';
import { triggers } from '@/db/schema/triggers';
import { PROCESS_COLUMNS, type Published, publishedOf } from '@/domain/automation/processes/queries';
import { triggerConfig } from '@/domain/automation/processes/trigger-config';
import { acceptRun } from '@/domain/automation/runs/accept';
import type { Platform } from '@/domain/platform';
import { createEvaluator } from '@/expression/evaluator';
import { inputScope } from '@/expression/scope';
import type { ItemEvent } from '@/model/items';
import { type ItemTriggerConfig, itemTrigger, passesFilters } from '@/nodes/core/items/trigger';
import { inField } from '@/nodes/kit/in-field';
import { type NewDeadLetter, recordDeadLetters } from '../devices/dead-letters';
import { noteFault } from '../intake/firing';
import type { Transition } from './queries';

interface Listener {
  version: Published;
  config: ItemTriggerConfig;
}

const TRANSITIONS_AT_ONCE = 200;

export async function readListeners(platform: Platform, organizationId: string): Promise<Listener[]> {
  const listening = await platform.db.tenant(organizationId, (tx) =>
    tx
      .select(PROCESS_COLUMNS)
      .from(triggers)
      .innerJoin(processes, eq(processes.id, triggers.processId))
      .where(eq(triggers.type, itemTrigger.type)),
  );
  const listeners: Listener[] = [];
  for (const process of listening) {
    try {
      const version = await publishedOf(platform, process);
      const config = triggerConfig(version.process, itemTrigger);
      if (config) listeners.push({ version, config });
    } catch (error) {
      if (isOutage(error)) throw error;
      platform.log.error({ err: error, processId: process.id }, 'A process cannot listen to items.');
    }
  }
  return listeners;
}

function eventOf({ id, organizationId, sequence, owesRuns, ...event }: Transition): ItemEvent {
  return { ...event, observationTime: event.observationTime.toISOString() };
}

/** Gives a dead letter if the trigger fails. Only an outage rejects it. */
async function offer(
  platform: Platform,
  listener: Listener,
  transition: Transition,
): Promise<NewDeadLetter[]> {
  const { version, config } = listener;
  const { id, organizationId, deviceId } = transition;
  if (!passesFilters(config, transition)) return [];
  const event = eventOf(transition);
  try {
    const { when } = config;
    if (when !== undefined && !inField('when', () => createEvaluator(inputScope(event)).holds(when)))
      return [];
    await acceptRun(platform, version, {
      type: 'item',
      input: { value: event, files: [] },
      dedupeKey: String(id),
    });
    platform.deviceActivity.noteTrigger(version);
    return [];
  } catch (error) {
    return [
      { organizationId, deviceId, reason: noteFault(platform, listener, error), body: JSON.stringify(event) },
    ];
  }
}

/**
 * A transition is stored as owing its runs, and stays so until they are committed. After a crash in between it is
 * offered again, and its id keeps it from starting a second run. Once `stop` has aborted, one more batch is done.
 */
export async function startOwedRuns(
  platform: Platform,
  organizationId: string,
  stop: AbortSignal,
): Promise<void> {
  const { db } = platform;
  const { id, owesRuns } = itemTransitions;
  const isOwing = and(eq(itemTransitions.organizationId, organizationId), sql`${owesRuns}`);
  let owing: Transition[];
  do {
    owing = await db.tenant(organizationId, (tx) =>
      tx.select().from(itemTransitions).where(isOwing).orderBy(id).limit(TRANSITIONS_AT_ONCE),
    );
    if (owing.length === 0) return;
    const listeners = await readListeners(platform, organizationId);
    const offers = owing.flatMap((transition) =>
      listeners.map((listener) => offer(platform, listener, transition)),
    );
    const letters = (await Promise.all(offers)).flat();
    if (letters.length > 0) await recordDeadLetters(platform, organizationId, letters);
    const isDone = and(
      isOwing,
      inArray(
        id,
        owing.map((transition) => transition.id),
      ),
    );
    await db.tenant(organizationId, (tx) =>
      tx.update(itemTransitions).set({ owesRuns: false }).where(isDone),
    );
  } while (owing.length === TRANSITIONS_AT_ONCE && !stop.aborted);
}
