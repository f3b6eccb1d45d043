import type { Queries } from '@/db/database';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { JsonObject } from '@/lib/json';

/** What is to be stored in the same commit as a change, if that is made. */
export type Alongside = (tx: Queries) => Promise<void>;

export function auditOfRun(
  actor: Actor,
  change: 'cancelled' | 'retried' | 'rerun',
  { id, processId }: { id: string; processId: string },
  more: JsonObject = {},
): Alongside {
  return (tx) =>
    recordAudit(tx, actor, { action: `run.${change}`, subject: id, details: { processId, ...more } });
}
