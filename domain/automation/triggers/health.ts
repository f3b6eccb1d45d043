import { and, desc, eq, inArray, isNull } from 'drizzle-orm';
import { runs } from '@/db/schema/runs';
import { triggers } from '@/db/schema/triggers';
import type { Actor } from '@/domain/access/actor';
import { readPolls } from '@/domain/access/installation/heartbeats';
import type { DbContext } from '@/domain/kit/context';
import { findRows } from '@/domain/kit/rows';
import { failureTrigger } from '@/nodes/core/triggers/failure';
import { nextDueTime, type Schedule, scheduleTrigger } from '@/nodes/core/triggers/schedule';
import { readMailPolls } from '../mail/watches';
import { type Process, publishedOf } from '../processes/queries';
import { triggerConfig } from '../processes/trigger-config';
import type { AutomationContext } from '../runs/context';

export const TRIGGER_STATUSES = ['active', 'paused', 'overdue', 'failing'] as const;
export type TriggerStatus = (typeof TRIGGER_STATUSES)[number];

export const POLL_RECORD_MS = 2_000;
const OVERDUE_MS = 15_000;
const TIMES_SHOWN = 5;
const POLLED_TYPES = [scheduleTrigger.type, failureTrigger.type];

export type TriggerState = typeof triggers.$inferSelect & { lastPollAt: Date | null };

export interface TriggerHealth extends TriggerState {
  status: TriggerStatus;
  summary: string;
  /** Undefined unless it is a schedule that will fire. */
  schedule: Schedule | undefined;
}

export async function readTriggerStates(
  { db }: DbContext,
  actor: Actor,
  processIds: readonly string[],
): Promise<TriggerState[]> {
  const [states, polls, mailPolls] = await Promise.all([
    findRows({ db }, actor, triggers, inArray(triggers.processId, [...processIds])),
    readPolls({ db }),
    db.tenant(actor.organizationId, (tx) => readMailPolls(tx, processIds)),
  ]);
  return states.map((state) => ({
    ...state,
    lastPollAt: polls.find(({ type }) => type === state.type)?.polledAt ?? null,
    ...mailPolls.get(state.processId),
  }));
}

function isLongPast(time: Date): boolean {
  return time.getTime() < Date.now() - OVERDUE_MS;
}

function statusOf({ paused }: Process, { type, lastError, lastPollAt, dueAt }: TriggerState): TriggerStatus {
  if (paused) return 'paused';
  if (lastError) return 'failing';
  const isUnpolled = POLLED_TYPES.includes(type) && (!lastPollAt || isLongPast(lastPollAt));
  return isUnpolled || (dueAt && isLongPast(dueAt)) ? 'overdue' : 'active';
}

export async function healthOf(
  context: AutomationContext,
  process: Process,
  stored: TriggerState,
): Promise<TriggerHealth> {
  const version = await publishedOf(context, process);
  const { process: compiled } = version;
  const { definition, config } = compiled.trigger;
  const state = { ...stored, lastError: await context.floor.triggerError(version, stored.lastError) };
  return {
    ...state,
    status: statusOf(process, state),
    summary: definition.summary(config),
    schedule: process.paused ? undefined : triggerConfig(compiled, scheduleTrigger),
  };
}

/** A time that is overdue comes first, as it has yet to fire. */
export function nextTimesOf({ schedule, dueAt }: TriggerHealth): Date[] {
  const times: Date[] = [];
  const now = new Date();
  for (
    let time = dueAt;
    schedule && time && times.length < TIMES_SHOWN;
    time = nextDueTime(schedule, time, now)
  )
    times.push(time);
  return times;
}

/** Read from the runs, so that a busy webhook has no row to update on every call. */
export async function findLastEvent(
  { db }: DbContext,
  { organizationId, processId, type }: TriggerState,
): Promise<Date | null> {
  const [run] = await db.tenant(organizationId, (tx) =>
    tx
      .select({ createdAt: runs.createdAt })
      .from(runs)
      .where(
        and(
          eq(runs.processId, processId),
          eq(runs.triggerType, type.replace('trigger.', '')),
          isNull(runs.repeatsRunId),
        ),
      )
      .orderBy(desc(runs.id))
      .limit(1),
  );
  return run?.createdAt ?? null;
}
