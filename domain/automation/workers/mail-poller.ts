import {
  and,
  eq,
  getTableColumns,
  inArray,
  isNotNull,
  isNull,
  lt,
  lte,
  notInArray,
  or,
  type SQL,
  sql,
} from 'drizzle-orm';
import { mailWatches } from '@/db/schema/mail';
import { processes } from '@/db/schema/processes';
import { system } from '@/db/system';
import { pollMailbox } from '../mail/poll';
import type { Watch } from '../mail/watches';
import { PROCESS_COLUMNS, type Process } from '../processes/queries';
import type { AutomationContext } from '../runs/context';

const LEASE_SECONDS = 20;
const RENEW_MS = 5_000;
const CLAIMED_AT_ONCE = 20;
const MAX_POLLS = 200;
/** So that one organization's silent servers cannot take every slot. */
const MAX_POLLS_OF_ORGANIZATION = 40;

function leaseEnd(): SQL {
  return sql`now() + make_interval(secs => ${LEASE_SECONDS})`;
}

/** A worker's polls of mailboxes. Each goes at its own pace, and workers share them out by leases. */
export class MailPoller {
  private readonly polls = new Map<string, { organizationId: string; ended: Promise<void> }>();
  private renewedAt = 0;

  constructor(
    private readonly context: AutomationContext,
    private readonly stopping: AbortSignal,
  ) {}

  /** Begins the polls that are due, and waits for none of them. */
  async beginDue(): Promise<void> {
    await this.renewLeases();
    if (this.polls.size >= MAX_POLLS) return;
    for (const claimed of await this.claim()) {
      const { processId, organizationId } = claimed.watch;
      const ended = pollMailbox(this.context, claimed, this.stopping)
        .then(() => this.release(claimed.watch))
        // The lease stays, which spaces out the tries.
        .catch((error: unknown) =>
          this.context.log.warn({ err: error, processId }, 'A poll of a mailbox was cut short.'),
        )
        .finally(() => this.polls.delete(processId));
      this.polls.set(processId, { organizationId, ended });
    }
  }

  async ended(): Promise<void> {
    await Promise.all([...this.polls.values()].map(({ ended }) => ended));
  }

  private claim(): Promise<{ watch: Watch; process: Process }[]> {
    const busy = [...Map.groupBy(this.polls.values(), ({ organizationId }) => organizationId)].flatMap(
      ([id, polls]) => (polls.length >= MAX_POLLS_OF_ORGANIZATION ? id : []),
    );
    return system(this.context.db, (queries) => {
      const due = queries
        .select({ processId: mailWatches.processId })
        .from(mailWatches)
        .where(
          and(
            lte(mailWatches.pollAt, new Date()),
            or(isNull(mailWatches.leasedUntil), lt(mailWatches.leasedUntil, sql`now()`)),
            notInArray(mailWatches.organizationId, busy),
            notInArray(mailWatches.processId, [...this.polls.keys()]),
          ),
        )
        .orderBy(mailWatches.pollAt)
        .limit(CLAIMED_AT_ONCE)
        .for('no key update', { skipLocked: true });
      return queries
        .update(mailWatches)
        .set({ leasedUntil: leaseEnd() })
        .from(processes)
        .where(and(inArray(mailWatches.processId, due), eq(processes.id, mailWatches.processId)))
        .returning({ watch: getTableColumns(mailWatches), process: PROCESS_COLUMNS });
    });
  }

  private async renewLeases(): Promise<void> {
    if (this.polls.size === 0 || Date.now() - this.renewedAt < RENEW_MS) return;
    const isLeased = and(
      inArray(mailWatches.processId, [...this.polls.keys()]),
      isNotNull(mailWatches.leasedUntil),
    );
    await system(this.context.db, (queries) =>
      queries.update(mailWatches).set({ leasedUntil: leaseEnd() }).where(isLeased),
    );
    this.renewedAt = Date.now();
  }

  private async release({ organizationId, processId }: Watch): Promise<void> {
    await this.context.db.tenant(organizationId, (tx) =>
      tx.update(mailWatches).set({ leasedUntil: null }).where(eq(mailWatches.processId, processId)),
    );
  }
}
