import { and, eq, isNull, sql } from 'drizzle-orm';
import { HAS_NOT_ENDED, runs, steps } from '@/db/schema/runs';
import { OUTCOME_UNKNOWN, Refusal } from '@/model/errors';
import type { Problem } from '@/model/problem';
import type { RunAddress } from '@/model/run';
import { withdraw } from '../approvals/asking';
import type { AutomationContext } from '../runs/context';
import { loadRun } from '../runs/durable';
import { afterRunEnded, wakeCaller } from '../runs/endings';
import { SUMMARY_COLUMNS } from '../runs/queries';
import { finishedWith } from '../runs/run-rows';
import { parsePath } from '../runs/step-rows';
import { cancelSubprocesses } from '../runs/subprocesses';

/** Without a plan there is no telling what each step waits for, so all kinds of wait are taken back. */
async function abandonSteps(context: AutomationContext, address: RunAddress): Promise<void> {
  const { organizationId, runId } = address;
  const isOpen = and(eq(steps.runId, runId), isNull(steps.finishedAt));
  const open = await context.db.tenant(organizationId, (tx) =>
    tx.select({ node: steps.node, path: steps.path }).from(steps).where(isOpen),
  );
  for (const { node, path } of open) {
    await withdraw(context, address, { node, path: parsePath(path) });
    await context.floor.taskWaits(address).stopAwaitingTask({ node, path: parsePath(path) });
  }
  await cancelSubprocesses(context, address);
  await context.db.tenant(organizationId, async (tx) => {
    const wasInFlight = sql`${steps.status} = 'running' and ${steps.held} is null`;
    const unknown = sql`'{"message":"It was under way when its run was ended.","node":' || to_json(${steps.node})::text || ${`,"code":"${OUTCOME_UNKNOWN}"}`}`;
    await tx.update(steps).set({ error: unknown }).where(and(isOpen, wasInFlight));
    await tx.update(steps).set({ status: 'cancelled', finishedAt: new Date() }).where(isOpen);
  });
}

async function endRun(
  context: AutomationContext,
  address: RunAddress,
  { code, message, details }: Refusal,
): Promise<void> {
  await abandonSteps(context, address);
  const [{ node = '' } = {}] = details.problems as Problem[];
  const error = { code, node, message: `This release of Millrace cannot run this version. ${message}` };
  const ended = await context.db.tenant(address.organizationId, async (tx) => {
    const isIt = and(eq(runs.id, address.runId), HAS_NOT_ENDED);
    const [run] = await tx
      .select({ cancelRequested: runs.cancelRequested })
      .from(runs)
      .where(isIt)
      .for('no key update');
    if (!run) return undefined;
    const ending = run.cancelRequested
      ? ({ status: 'cancelled', error: null } as const)
      : ({ status: 'failed', error } as const);
    // An answer that it has given stands.
    const {
      output: _output,
      answer: _answer,
      ...changes
    } = finishedWith({ ...ending, output: null, answer: null });
    const [row] = await tx.update(runs).set(changes).where(isIt).returning(SUMMARY_COLUMNS);
    if (row) await wakeCaller(tx, row);
    return row;
  });
  if (ended) afterRunEnded(context, ended, ended);
}

/** Ends a run whose version no longer compiles, as after a downgrade, and tells whether it did. Not even its `finally` bodies can run. */
export async function endIfUnrunnable(context: AutomationContext, address: RunAddress): Promise<boolean> {
  try {
    await loadRun(context, address);
    return false;
  } catch (error) {
    if (!(error instanceof Refusal && error.code === 'INVALID_PROCESS')) throw error;
    await endRun(context, address, error);
    return true;
  }
}
