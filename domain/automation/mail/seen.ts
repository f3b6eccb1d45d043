import { and, eq, inArray, lt } from 'drizzle-orm';
import { seenMails } from '@/db/schema/mail';
import { hashToken } from '@/domain/access/secrets/tokens';
import type { DbContext } from '@/domain/kit/context';
import type { Arrival } from '@/nodes/integrations/mail/reading/mailbox';
import type { Watch } from './watches';

const ASKED_AT_ONCE = 1_000;

/** The mails of one mailbox that one trigger has dealt with. */
export class SeenMails {
  constructor(
    private readonly context: DbContext,
    private readonly watch: Pick<Watch, 'processId' | 'organizationId'>,
    private readonly identity: string,
  ) {}

  keyOf({ key }: Arrival): string {
    return hashToken(`${this.identity} ${key}`);
  }

  async unseen(arrivals: Arrival[]): Promise<Arrival[]> {
    const { processId, organizationId } = this.watch;
    const byKey = new Map(arrivals.map((arrival) => [this.keyOf(arrival), arrival]));
    const keys = [...byKey.keys()];
    for (let start = 0; start < keys.length; start += ASKED_AT_ONCE) {
      const isAsked = inArray(seenMails.keyHash, keys.slice(start, start + ASKED_AT_ONCE));
      const seen = await this.context.db.tenant(organizationId, (tx) =>
        tx
          .select({ keyHash: seenMails.keyHash })
          .from(seenMails)
          .where(and(eq(seenMails.processId, processId), isAsked)),
      );
      for (const { keyHash } of seen) byKey.delete(keyHash);
    }
    return [...byKey.values()];
  }

  async add(arrival: Arrival): Promise<void> {
    const { processId, organizationId } = this.watch;
    await this.context.db.tenant(organizationId, (tx) =>
      tx
        .insert(seenMails)
        .values({ processId, organizationId, keyHash: this.keyOf(arrival) })
        .onConflictDoNothing(),
    );
  }

  async forgetBefore(time: Date): Promise<void> {
    const { processId, organizationId } = this.watch;
    await this.context.db.tenant(organizationId, (tx) =>
      tx.delete(seenMails).where(and(eq(seenMails.processId, processId), lt(seenMails.seenAt, time))),
    );
  }
}
