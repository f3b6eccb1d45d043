import { and, eq, inArray, isNull, or } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { processes, processVersions } from '@/db/schema/processes';
import { runs } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import { PROCESS_COLUMNS, type Process } from '@/domain/automation/processes/queries';
import type { DbContext } from '@/domain/kit/context';
import { listed } from '@/lib/listed';
import { Refusal } from '@/model/errors';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { mentionsAny } from './mentions';
import { connectionsNamedIn } from './named-connections';

/** The processes that use each connection, by its name. */
type Usage = Map<string, Process[]>;

/** A process uses a connection that its draft, its published version or the version of an unfinished run names. */
async function usageIn(tx: Queries, names: readonly string[]): Promise<Usage> {
  const drafts = await tx
    .select({ process: PROCESS_COLUMNS, file: processes.draft })
    .from(processes)
    .where(mentionsAny(processes.draft, names));
  const underWay = tx.select({ id: runs.versionId }).from(runs).where(isNull(runs.finishedAt));
  const isLive = or(
    eq(processVersions.id, processes.publishedVersionId),
    inArray(processVersions.id, underWay),
  );
  const versions = await tx
    .select({ process: PROCESS_COLUMNS, file: processVersions.file })
    .from(processVersions)
    .innerJoin(processes, eq(processes.id, processVersions.processId))
    .where(and(isLive, mentionsAny(processVersions.file, names)));

  const users = new Map(names.map((name) => [name, new Map<string, Process>()]));
  for (const { process, file } of [...drafts, ...versions])
    for (const name of connectionsNamedIn(file, NODE_DEFINITIONS)) users.get(name)?.set(process.id, process);
  const byName = (a: Process, b: Process): number => a.name.localeCompare(b.name);
  return new Map([...users].map(([name, byId]) => [name, [...byId.values()].sort(byName)]));
}

export function readConnectionUsage(
  { db }: DbContext,
  actor: Actor,
  names: readonly string[],
): Promise<Usage> {
  return db.tenant(actor.organizationId, (tx) => usageIn(tx, names));
}

export async function refuseIfConnectionUsed(
  tx: Queries,
  name: string,
  verb: 'deleted' | 'renamed',
): Promise<void> {
  const users = (await usageIn(tx, [name])).get(name)?.map((process) => process.name) ?? [];
  if (users.length === 0) return;
  throw new Refusal(
    'CONFLICT',
    `The connection "${name}" cannot be ${verb} while it is used by ${listed(users)}.`,
    { processes: users, ...(verb === 'renamed' && { field: 'name' }) },
  );
}
