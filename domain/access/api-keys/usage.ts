import { eq, sql } from 'drizzle-orm';
import { apiKeys } from '@/db/schema/identity';
import type { BaseContext } from '@/domain/kit/context';
import { WriteBehind } from '@/domain/kit/write-behind';
import type { ApiKey } from './api-keys';

const WRITE_AFTER_MS = 1_000;

interface Use {
  organizationId: string;
  calls: number;
  at: Date;
}

/** Adds up calls in memory, so that a busy key costs a write a second. A crash loses that second's count. */
export class KeyUsage {
  private readonly uses = new WriteBehind<Use>(WRITE_AFTER_MS, (uses) => this.write(uses));

  constructor(private readonly context: BaseContext) {}

  note({ id, organizationId }: ApiKey): void {
    const use = this.uses.entry(id, () => ({ organizationId, calls: 0, at: new Date() }));
    use.calls += 1;
    use.at = new Date();
  }

  flush(): Promise<void> {
    return this.uses.flush();
  }

  private async write(uses: Map<string, Use>): Promise<void> {
    const { db, log } = this.context;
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
