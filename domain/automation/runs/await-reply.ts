import { isOutage } from '@/db/errors';
import type { DbContext } from '@/domain/kit/context';
import { untilAborted } from '@/lib/abort';
import { isFinished, type RunAddress } from '@/model/run';
import type { Accepted } from './accept';
import type { AutomationContext } from './context';
import type { Reply } from './inline-run';
import { selectReply } from './step-statements';

async function readReply(
  { db }: DbContext,
  { organizationId, runId }: RunAddress,
): Promise<Reply | undefined> {
  const [run] = await db
    .tenantAtOnce(organizationId, selectReply({ runId }))
    // The run is accepted, so its caller must not be told to send it again.
    .catch((error: unknown) => (isOutage(error) ? [] : Promise.reject(error)));
  if (!run || !(run.answer || isFinished(run.status))) return undefined;
  return { status: run.status, error: run.error, answer: run.answer && { ...run.answer, body: run.body } };
}

async function watchForReply(
  context: AutomationContext,
  run: RunAddress,
  signal: AbortSignal,
): Promise<Reply | undefined> {
  for await (const _ of context.events.watch(run.runId, 'milestone', signal)) {
    const stored = await readReply(context, run);
    if (stored) return stored;
  }
  return undefined;
}

/** Waits until the run has answered or ended. Gives undefined if `signal` aborts first, even with the database silent. */
export async function awaitReply(
  context: AutomationContext,
  organizationId: string,
  { runId, reply }: Accepted,
  signal: AbortSignal,
): Promise<Reply | undefined> {
  const aborted = untilAborted(signal).then(() => undefined);
  const known = reply && (await Promise.race([reply, aborted]));
  return known ?? Promise.race([watchForReply(context, { organizationId, runId }, signal), aborted]);
}
