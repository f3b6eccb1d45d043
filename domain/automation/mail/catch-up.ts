import { eq } from 'drizzle-orm';
import { isOutage } from '@/db/errors';
import { mailWatches } from '@/db/schema/mail';
import { StepError } from '@/model/errors';
import type { Arrival } from '@/nodes/integrations/mail/reading/mailbox';
import { THROTTLED } from '@/nodes/integrations/mail/transport/rest';
import type { AutomationContext } from '../runs/context';
import { SeenMails } from './seen';
import { startRunFor, type Watched } from './start-run';
import type { Watch } from './watches';

const DAY_MS = 86_400_000;
/** How long a mail is remembered. One that is older counts as old, so forgetting it cannot start a second run. */
const REMEMBERED_MS = 30 * DAY_MS;
/** Covers a provider's clock, and mail that shows some time after it was received. */
const SLACK_MS = DAY_MS;
const MAX_NETWORK_FAULTS = 3;

type Position = Pick<Watch, 'identity' | 'since' | 'cursor' | 'caughtUpAt'>;

/** One poll of an open mailbox. */
export class CatchUp {
  /** How many mails it has dealt with that were not known. */
  newMails = 0;

  constructor(
    private readonly context: AutomationContext,
    private readonly watch: Watch,
    private readonly signal: AbortSignal,
  ) {}

  /** The cursor moves only once every mail before it has its run, so a failure anywhere means another look. */
  async run(watched: Watched): Promise<void> {
    const begunAt = Date.now();
    const { mailbox } = watched;
    const position = await this.positionIn(mailbox.identity);
    const resyncFrom = Math.max(position.since.getTime(), (position.caughtUpAt?.getTime() ?? 0) - SLACK_MS);
    const { arrivals, cursor } = await mailbox.changes(position.cursor, new Date(resyncFrom));
    const seen = new SeenMails(this.context, this.watch, mailbox.identity);
    await this.takeAll(await seen.unseen(arrivals), async (arrival) => {
      const mail = await arrival.open();
      // IMAP and Outlook tell the time in whole seconds.
      const isNew = mail && mail.receivedAt >= Math.floor(position.since.getTime() / 1000) * 1000;
      if (isNew)
        await startRunFor(this.context, watched, mail, seen.keyOf(arrival)).catch((error: unknown) => {
          if (!(error instanceof StepError)) throw error;
          const message = `The mail "${mail.envelope.subject}" could not be fetched, and will be tried again. ${error.message}`;
          throw new StepError(error.code, message, error.options);
        });
      await seen.add(arrival);
      if (isNew) this.newMails += 1;
    });

    const since = new Date(Math.max(position.since.getTime(), begunAt - REMEMBERED_MS));
    await this.save({ ...position, cursor, since, caughtUpAt: new Date(begunAt) });
    if (arrivals.length > 0) await seen.forgetBefore(new Date(since.getTime() - SLACK_MS));
  }

  /** A trigger that has been turned to another mailbox begins there at the time of that change. */
  private async positionIn(identity: string): Promise<Position> {
    const { identity: former, since, changedAt, cursor, caughtUpAt } = this.watch;
    if (former === identity) return { identity, since, cursor, caughtUpAt };
    const position = { identity, since: former === null ? since : changedAt, cursor: null, caughtUpAt: null };
    await this.save(position);
    return position;
  }

  private async save(position: Position): Promise<void> {
    const { organizationId, processId } = this.watch;
    await this.context.db.tenant(organizationId, (tx) =>
      tx.update(mailWatches).set(position).where(eq(mailWatches.processId, processId)),
    );
  }

  /** Goes on past a mail that fails, and then throws its fault. It stops where the fault is not the mail's own. */
  private async takeAll(arrivals: Arrival[], take: (arrival: Arrival) => Promise<void>): Promise<void> {
    const faults: unknown[] = [];
    let networkFaults = 0;
    for (const arrival of arrivals) {
      this.signal.throwIfAborted();
      try {
        await take(arrival);
        networkFaults = 0;
      } catch (error) {
        const code = error instanceof StepError ? error.code : undefined;
        if (code === 'NETWORK') networkFaults += 1;
        const isGeneral = code === THROTTLED || code === 'CONNECTION' || networkFaults === MAX_NETWORK_FAULTS;
        if (isGeneral || isOutage(error)) throw error;
        faults.push(error);
      }
    }
    if (faults.length > 0) throw faults[0];
  }
}
