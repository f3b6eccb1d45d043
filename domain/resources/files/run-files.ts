import { and, desc, eq, ne, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { files, isStored } from '@/db/schema/files';
import { runs } from '@/db/schema/runs';
import type { BaseContext } from '@/domain/kit/context';
import { forStep } from '@/domain/kit/outage';
import { isUuid } from '@/domain/kit/validate';
import { codeOf, HostFault, StepError } from '@/model/errors';
import type { FileHandle } from '@/model/run';
import { fileIsGone, type RunFiles } from '@/model/run-files';
import type { FileContext } from './context';
import { type FileOwner, storeFile } from './storing';

const { id, name, mediaType, size } = files;
const HANDLE_COLUMNS = { id, name, mediaType, size };

/** By then the step may have had its effect, so nothing repeats it for this. The error's own text is for the operator. */
function storeFailure({ log }: BaseContext, fault: unknown): StepError {
  const error = fault instanceof HostFault ? fault.cause : fault;
  log.error({ err: error }, 'The file store failed.');
  const code = codeOf(error) ?? (error instanceof Error ? error.name : 'unknown');
  const cause = /^(ENOSPC|EDQUOT)$|StorageFull|Quota/.test(code) ? 'is full' : `failed (${code})`;
  return new StepError('FILE_STORE', `Millrace's file store ${cause}. Tell whoever runs the server.`);
}

/** A run holds the steps of the run that it retries, and the results of those that it has called. */
async function drawsOn(tx: Queries, runId: string, otherId: string): Promise<boolean> {
  const found = await tx.execute(sql`
    with recursive heirs (id) as (
      select ${otherId}::uuid
      union
      select next.id from heirs, lateral (
        select ${runs.id} from ${runs} where ${runs.repeatsRunId} = heirs.id and ${runs.isRetry}
        union all
        select (${runs.caller}::json ->> 'runId')::uuid from ${runs} where ${runs.id} = heirs.id
      ) next (id)
    )
    select 1 from heirs where id = ${runId}`);
  return found.length > 0;
}

async function findStored(tx: Queries, wanted: string): Promise<FileHandle | undefined> {
  if (wanted.includes('\0')) return undefined;
  const [newest] = await tx
    .select(HANDLE_COLUMNS)
    .from(files)
    .where(and(isStored, isUuid(wanted) ? eq(id, wanted) : eq(name, wanted.normalize())))
    .orderBy(desc(id))
    .limit(1);
  return newest;
}

/** The files of a run on the server. `given` are those that it was started with. */
export function runFiles(
  context: FileContext,
  owner: FileOwner & { runId: string },
  given: FileHandle[],
): RunFiles {
  const { organizationId, runId } = owner;
  const givenIds = new Set(given.map((file) => file.id));

  async function reachable(tx: Queries, wanted: string): Promise<FileHandle | undefined> {
    if (!isUuid(wanted)) return findStored(tx, wanted);
    const [file] = await tx
      .select({ handle: HANDLE_COLUMNS, ownerId: files.runId })
      .from(files)
      .where(and(eq(id, wanted), ne(files.state, 'writing')));
    if (!file) return undefined;
    if (givenIds.has(wanted) || file.ownerId === runId) return file.handle;
    if (file.ownerId === null) return findStored(tx, wanted);
    return (await drawsOn(tx, runId, file.ownerId)) ? file.handle : undefined;
  }

  const find: RunFiles['find'] = (wanted) =>
    forStep(() => context.db.tenant(organizationId, (tx) => reachable(tx, wanted)));
  const asFault = (error: unknown): StepError => storeFailure(context, error);

  return {
    find,
    write: (file) => storeFile(context, owner, file, { persist: forStep, asFault }),
    async read(file) {
      const isThere = (await find(file.id))?.id === file.id;
      const bytes =
        isThere &&
        (await forStep(() => context.files.read({ organizationId, id: file.id })).catch((error: unknown) =>
          Promise.reject(asFault(error)),
        ));
      if (!bytes) throw fileIsGone(file);
      return bytes;
    },
  };
}
