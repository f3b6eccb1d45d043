import { and, eq } from 'drizzle-orm';
import { mailWatches } from '@/db/schema/mail';
import { triggers } from '@/db/schema/triggers';
import type { TriggerError } from '@/domain/automation/runs/floor';
import type { BaseContext } from '@/domain/kit/context';
import { INTERNAL_MESSAGE } from '@/domain/kit/refusals';
import { servicesOfOrganization } from '@/domain/resources/connections/services';
import { StepSecrets } from '@/engine/steps/step-secrets';
import { Refusal, StepError } from '@/model/errors';
import { withMailbox } from '@/nodes/integrations/mail/open-mailbox';
import { type Process, publishedOf } from '../processes/queries';
import type { AutomationContext } from '../runs/context';
import { pauseMs } from './backoff';
import { CatchUp } from './catch-up';
import { mailTriggerOf, type Watch } from './watches';

/** A longer backlog goes on in the next poll, under the version that is published by then. */
const MAX_POLL_MINUTES = 10;
const MAX_ERROR_LENGTH = 1_000;

function wordsFor({ log }: BaseContext, { processId }: Watch, error: unknown): string {
  if (error instanceof StepError || error instanceof Refusal) return error.message;
  log.error({ err: error, processId }, 'A mailbox could not be polled.');
  return INTERNAL_MESSAGE;
}

/** Polls a mailbox that the caller has leased, and keeps on its trigger how that went. */
export async function pollMailbox(
  context: AutomationContext,
  { watch, process }: { watch: Watch; process: Process },
  stopping: AbortSignal,
): Promise<void> {
  const { organizationId, processId } = watch;
  const version = await publishedOf(context, process);
  const trigger = mailTriggerOf(version.process);
  if (!trigger) return;
  const timeUp = AbortSignal.timeout(MAX_POLL_MINUTES * 60_000);
  const signal = AbortSignal.any([stopping, timeUp]);
  const secrets = new StepSecrets();
  const services = secrets.watching(servicesOfOrganization(context, organizationId));
  const catchUp = new CatchUp(context, watch, signal);

  let lastError: TriggerError = null;
  let askedMs: number | undefined;
  try {
    await withMailbox(trigger, { services, signal }, (mailbox) => catchUp.run({ version, trigger, mailbox }));
  } catch (error) {
    if (stopping.aborted || (timeUp.aborted && catchUp.newMails > 0)) return;
    const words = timeUp.aborted
      ? `The mailbox could not be read in ${MAX_POLL_MINUTES} minutes.`
      : wordsFor(context, watch, error);
    lastError = { message: secrets.message(words).slice(0, MAX_ERROR_LENGTH), at: new Date().toISOString() };
    askedMs = error instanceof StepError ? error.options.retryAfterMs : undefined;
  }

  const quietPolls = catchUp.newMails > 0 ? 0 : watch.quietPolls + 1;
  const pollAt = new Date(Date.now() + pauseMs(trigger.config, quietPolls, askedMs));
  await context.db.tenant(organizationId, async (tx) => {
    // In the order in which publishing takes them.
    await tx
      .update(triggers)
      .set({ lastError })
      .where(and(eq(triggers.processId, processId), eq(triggers.type, trigger.type)));
    // A change that came meanwhile has asked for a poll at once.
    await tx
      .update(mailWatches)
      .set({ polledAt: new Date(), pollAt, quietPolls })
      .where(and(eq(mailWatches.processId, processId), eq(mailWatches.changedAt, watch.changedAt)));
  });
}
