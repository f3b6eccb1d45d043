import { eq, max } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { processVersions } from '@/db/schema/processes';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { JsonObject } from '@/lib/json';
import type { Process } from './queries';

type Change = 'created' | 'renamed' | 'deleted' | 'published' | 'rolled_back' | 'paused' | 'resumed';

/** Saving a draft is not recorded: it happens at each edit, and changes nothing that runs. */
export async function auditProcess(
  tx: Queries,
  actor: Actor,
  { id, name }: Process,
  change: Change,
  details: JsonObject = {},
): Promise<void> {
  const [latest] = await tx
    .select({ version: max(processVersions.number) })
    .from(processVersions)
    .where(eq(processVersions.processId, id));
  await recordAudit(tx, actor, {
    action: `process.${change}`,
    subject: name,
    details: { processId: id, ...latest, ...details },
  });
}
