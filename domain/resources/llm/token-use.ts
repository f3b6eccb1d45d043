import { and, count, eq, gte, inArray, lt, type SQL, sql } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import { modelCalls } from '@/db/schema/models';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { throughOutage } from '@/domain/kit/outage';
import { isUuid } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import { stepName } from '@/model/step';
import type { ModelCall } from '@/model/token-use';

export interface TokenSum {
  calls: number;
  promptTokens: number;
  completionTokens: number;
}

export interface DailyTokenSum extends TokenSum {
  day: string;
  processId: string | null;
  provider: string;
  model: string;
}

export const MAX_SPAN_DAYS = 366;
const DAY_MS = 86_400_000;

const SUMS = {
  calls: count(),
  promptTokens: sql`sum(${modelCalls.promptTokens})`.mapWith(Number),
  completionTokens: sql`sum(${modelCalls.completionTokens})`.mapWith(Number),
};

export async function recordModelCall(
  { db }: DbContext,
  payer: { organizationId: string; processId?: string; runId?: string },
  { step, ...call }: ModelCall,
): Promise<void> {
  const row = { ...payer, ...call, id: uuidv7(), step: payer.runId && step ? stepName(step) : null };
  // The reply has been paid for, and would be lost with this write.
  await throughOutage(() =>
    db.tenant(payer.organizationId, (tx) => tx.insert(modelCalls).values(row).onConflictDoNothing()),
  );
}

/** Over all of each step's attempts. A key is a run's id, a space and the step's name. */
export function readStepTokens(
  { db }: DbContext,
  actor: Actor,
  keys: readonly string[],
): Promise<(TokenSum & { key: string })[]> {
  const { runId, step } = modelCalls;
  const partOfEach = (index: number): string[] => [
    ...new Set(keys.map((key) => key.split(' ')[index] ?? '')),
  ];
  return db.tenant(actor.organizationId, (tx) =>
    tx
      .select({ key: sql<string>`${runId} || ' ' || ${step}`, ...SUMS })
      .from(modelCalls)
      .where(and(inArray(runId, partOfEach(0)), inArray(step, partOfEach(1))))
      .groupBy(runId, step),
  );
}

/** By day in UTC, then by process and model. */
export async function sumTokens(
  { db }: DbContext,
  actor: Actor,
  request: {
    from?: Date | null | undefined;
    to?: Date | null | undefined;
    processId?: string | null | undefined;
  },
): Promise<DailyTokenSum[]> {
  const to = request.to ?? new Date(Date.now() + 1_000);
  const from = request.from ?? new Date(to.getTime() - 30 * DAY_MS);
  if (to.getTime() - from.getTime() > MAX_SPAN_DAYS * DAY_MS)
    throw new Refusal('BAD_INPUT', `"from" and "to" may be at most ${MAX_SPAN_DAYS} days apart.`);
  if (request.processId && !isUuid(request.processId)) return [];
  const { processId, provider, model, createdAt } = modelCalls;
  const day: SQL<string> = sql`to_char(${createdAt} at time zone 'UTC', 'YYYY-MM-DD')`;
  const ofProcess = request.processId ? eq(processId, request.processId) : undefined;
  return db.tenant(actor.organizationId, (tx) =>
    tx
      .select({ day, processId, provider, model, ...SUMS })
      .from(modelCalls)
      .where(and(gte(createdAt, from), lt(createdAt, to), ofProcess))
      .groupBy(day, processId, provider, model)
      .orderBy(day, processId, provider, model),
  );
}
