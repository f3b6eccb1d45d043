import { eq } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { processes, processVersions, type SchemaCopies } from '@/db/schema/processes';
import { readProcessFile } from '@/engine/compile/read-file';
import type { Json, JsonObject } from '@/lib/json';
import { jsonText } from '@/lib/json-text';

export interface DraftState {
  draft: Json;
  published: { file: Json; schemas: SchemaCopies | null } | null;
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

// Reading puts the file's own fields in one order. The order within a config shows in outputs, so it counts.
function normalText(file: Json): string {
  const read = readProcessFile(file);
  return jsonText('file' in read ? (read.file as Json) : file);
}

export function isSameFile(a: Json, b: Json): boolean {
  return normalText(a) === normalText(b);
}

/** A new name is not one: it is the process's from the moment that it is saved. */
export function hasUnpublishedChanges({ draft, published }: DraftState): boolean {
  const { name = null } = draft as JsonObject;
  return !published || !isSameFile(draft, { ...(published.file as JsonObject), name });
}
