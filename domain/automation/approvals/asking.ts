import { and, eq, lte } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import { approvals } from '@/db/schema/approvals';
import type { DbContext } from '@/domain/kit/context';
import type { RunAddress } from '@/model/run';
import type { Decision, Pending, Question } from '@/model/run-services';
import type { StepRef } from '@/model/step';
import { isAt } from './queries';

const IS_PENDING = eq(approvals.status, 'pending');

/** Asks if that has not been done, and tells how the question stands. An answer and the timeout cannot both win. */
export function ask(
  { db }: DbContext,
  run: RunAddress & { processId: string },
  { step, timeoutMs, ...question }: Question,
): Promise<Decision | Pending> {
  const isThis = isAt({ ...run, ...step });
  const now = new Date();
  const unanswered: Decision = {
    decision: 'timeout',
    by: null,
    at: now.toISOString(),
    comment: null,
    values: {},
  };

  return db.tenant(run.organizationId, async (tx) => {
    const expiresAt = new Date(now.getTime() + timeoutMs);
    await tx
      .insert(approvals)
      .values({ ...run, id: uuidv7(), node: step.node, path: step.path.join('.'), question, expiresAt })
      .onConflictDoNothing();
    await tx
      .update(approvals)
      .set({ status: 'timeout', answer: unanswered })
      .where(and(isThis, IS_PENDING, lte(approvals.expiresAt, now)));
    const [approval] = await tx.select().from(approvals).where(isThis);
    if (approval?.status === 'pending') return { lookAgainAt: approval.expiresAt.getTime() };
    return approval?.answer ?? unanswered;
  });
}

export async function withdraw({ db }: DbContext, run: RunAddress, step: StepRef): Promise<void> {
  await db.tenant(run.organizationId, (tx) =>
    tx
      .update(approvals)
      .set({ status: 'withdrawn' })
      .where(and(isAt({ ...run, ...step }), IS_PENDING)),
  );
}
