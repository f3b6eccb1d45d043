import { eq } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { processes, processVersions, type SchemaCopies } from '@/db/schema/processes';
import type { JsonObject } from '@/lib/json';

export interface DraftState {
  draft: JsonObject;
  published: { file: JsonObject; schemas: SchemaCopies | null } | null;
}

/** The caller has locked the process's row, so this holds until it commits. */
export async function readDraftState(tx: Queries, id: string): Promise<DraftState> {
  const [state] = await tx
    .select({
      draft: processes.draft,
      published: { file: processVersions.file, schemas: processVersions.schemas },
    })
    .from(processes)
    .leftJoin(processVersions, eq(processVersions.id, processes.publishedVersionId))
    .where(eq(processes.id, id));
  return state as DraftState;
}
