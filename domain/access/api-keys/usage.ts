import { eq, sql } from 'drizzle-orm';
import { apiKeys } from '@/db/schema/identity';
import type { BaseContext } from '@/domain/kit/context';
import type { ApiKey } from './api-keys';

const WRITE_AFTER_MS = 1_000;

interface Use {
  organizationId: string;
  calls: number;
  at: Date;
}

/** Adds up calls in memory, so that a busy key costs a write a second. A crash loses that second's count. */
export class KeyUsage {
  private unwritten = new Map<string, Use>();
  private timer: NodeJS.Timeout | undefined;
  private writing = Promise.resolve();

  constructor(private readonly context: BaseContext) {}

  note({ id, organizationId }: ApiKey): void {
    this.unwritten.set(id, {
      organizationId,
      calls: (this.unwritten.get(id)?.calls ?? 0) + 1,
      at: new Date(),
    });
    this.timer ??= setTimeout(() => this.flush(), WRITE_AFTER_MS).unref();
  }

  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.writing = this.writing.then(() => this.write());
    return this.writing;
  }

  private async write(): Promise<void> {
    const { db, log } = this.context;
    const uses = this.unwritten;
    this.unwritten = new Map();
    for (const [id, { organizationId, calls, at }] of uses) {
      const usage = {
        usageCount: sql`${apiKeys.usageCount} + ${calls}`,
        lastUsedAt: sql`greatest(${apiKeys.lastUsedAt}, ${at.toISOString()})`,
      };
      await db
        .tenant(organizationId, (tx) => tx.update(apiKeys).set(usage).where(eq(apiKeys.id, id)))
        .catch((error: unknown) => log.warn({ err: error }, "An API key's use could not be counted."));
    }
  }
}
