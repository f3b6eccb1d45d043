import { createHash } from 'node:crypto';
import { and, desc, inArray, lt, ne, sql } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import type { Database, Queries } from '@/db/database';
import { messageReceipts } from '@/db/schema/bridges';
import type { Delivery } from '@/model/devices/broker';

// Long enough for the broker to have written down our acknowledgement.
const KEPT_MS = 120_000;

function fingerprintOf({ routingKey, body }: Delivery): string {
  return createHash('sha256').update(routingKey).update('\n').update(body).digest('base64url');
}

/**
 * Gives ids to messages that have none. Two that are alike are two events, but one that the broker marks as
 * delivered before gets the id that an earlier subscription gave to its like, and so starts nothing again.
 */
export class Receipts {
  private readonly readerId = uuidv7();
  // Redeliveries come first, so by then they have all found their receipts, however long the outage was.
  private pruneAt = Date.now() + KEPT_MS;

  constructor(
    private readonly db: Database,
    private readonly organizationId: string,
  ) {}

  idsFor(deliveries: Delivery[]): Promise<string[]> {
    const { organizationId, readerId } = this;
    const messages = deliveries.map((each) => ({ ...each, fingerprint: fingerprintOf(each) }));
    return this.db.tenant(organizationId, async (tx) => {
      const repeated = messages
        .filter(({ redelivered }) => redelivered)
        .map(({ fingerprint }) => fingerprint);
      const earlier = Map.groupBy(await this.earlierReceipts(tx, repeated), ({ fingerprint }) => fingerprint);
      const rows = messages.map(({ fingerprint, redelivered }) => {
        const id = (redelivered && earlier.get(fingerprint)?.shift()?.id) || uuidv7();
        return { id, organizationId, fingerprint, readerId };
      });
      await tx
        .insert(messageReceipts)
        .values(rows)
        .onConflictDoUpdate({ target: messageReceipts.id, set: { readerId, receivedAt: sql`now()` } });
      await this.pruneIfDue(tx);
      return rows.map(({ id }) => id);
    });
  }

  /** The newest first, as those are the likeliest not to have been acknowledged. */
  private async earlierReceipts(
    tx: Queries,
    fingerprints: string[],
  ): Promise<{ id: string; fingerprint: string }[]> {
    const { id, fingerprint, readerId } = messageReceipts;
    if (fingerprints.length === 0) return [];
    return tx
      .select({ id, fingerprint })
      .from(messageReceipts)
      .where(and(inArray(fingerprint, fingerprints), ne(readerId, this.readerId)))
      .orderBy(desc(id));
  }

  private async pruneIfDue(tx: Queries): Promise<void> {
    if (Date.now() < this.pruneAt) return;
    this.pruneAt = Date.now() + KEPT_MS;
    await tx
      .delete(messageReceipts)
      .where(lt(messageReceipts.receivedAt, sql`now() - ${KEPT_MS} * interval '1 millisecond'`));
  }
}
