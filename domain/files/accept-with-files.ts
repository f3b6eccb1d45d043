import { and, eq, gt, inArray, isNull, like, lt, sql } from 'drizzle-orm';
import { files } from '@/db/schema/files';
import { runs } from '@/db/schema/runs';
import type { Json } from '@/model/json';
import type { Platform } from '../platform';
import type { Published } from '../processes/queries';
import { type Accepted, acceptRun, type Trigger } from '../runs/accept';
import type { NewFile } from './new-file';

interface Owner {
  organizationId: string;
  processId: string;
}

const FILES_PER_SWEEP = 100;

async function removeFiles(platform: Platform, { organizationId }: Owner, ids: string[]): Promise<void> {
  await Promise.all(ids.map((id) => platform.files.remove({ organizationId, id })));
  await platform.db.tenant(organizationId, (tx) => tx.delete(files).where(inArray(files.id, ids)));
}

/** Gives files that came together to the run that was stored with them, or removes them if none was. */
async function settleFiles(platform: Platform, owner: Owner, ids: string[]): Promise<void> {
  const [first = ''] = ids;
  const isKept = await platform.db.tenant(owner.organizationId, async (tx) => {
    const [run] = await tx
      .select({ id: runs.id })
      .from(runs)
      .where(and(eq(runs.processId, owner.processId), gt(runs.id, first), like(runs.files, `%"${first}"%`)))
      .orderBy(runs.id)
      .limit(1);
    if (run) await tx.update(files).set({ runId: run.id }).where(inArray(files.id, ids));
    return run !== undefined;
  });
  if (!isKept) await removeFiles(platform, owner, ids);
}

async function storeFiles(platform: Platform, owner: Owner, arrived: NewFile[]): Promise<void> {
  const { organizationId, processId } = owner;
  await platform.db.tenant(organizationId, (tx) =>
    tx.insert(files).values(arrived.map(({ handle }) => ({ ...handle, organizationId, processId }))),
  );
  for (const { handle, bytes } of arrived)
    await platform.files.write({ organizationId, id: handle.id }, bytes);
}

/** `acceptRun` for a trigger that brings files. They are durable before the run is, and a repeat leaves none. */
export async function acceptWithFiles(
  platform: Platform,
  version: Published,
  { value, ...trigger }: Omit<Trigger, 'input'> & { value: Json },
  arrived: NewFile[],
): Promise<Accepted> {
  const input = { value, files: arrived.map(({ handle }) => handle) };
  if (arrived.length === 0) return acceptRun(platform, version, { ...trigger, input });

  const ids = input.files.map(({ id }) => id);
  const leaveToSweep = (error: unknown): void =>
    platform.log.debug({ err: error }, 'Some files are left to the worker.');
  await storeFiles(platform, version, arrived).catch(async (error: unknown) => {
    await removeFiles(platform, version, ids).catch(leaveToSweep);
    throw error;
  });
  // If this throws, its commit may yet be under way, so only the sweep can tell what to do with the files.
  const accepted = await acceptRun(platform, version, { ...trigger, input });
  await settleFiles(platform, version, ids).catch(leaveToSweep);
  return accepted;
}

/** Settles the files of requests that a crash or an outage cut short. */
export async function sweepFiles(platform: Platform): Promise<void> {
  const { id, organizationId, processId } = files;
  const unsettled = await platform.db.system((queries) =>
    queries
      .select({ id, organizationId, processId })
      .from(files)
      .where(and(isNull(files.runId), lt(files.createdAt, sql`now() - interval '1 hour'`)))
      .limit(FILES_PER_SWEEP),
  );
  for (const file of unsettled)
    if (file.processId) await settleFiles(platform, { ...file, processId: file.processId }, [file.id]);
}
