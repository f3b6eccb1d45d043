import { eq, or, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { processes, processVersions } from '@/db/schema/processes';
import { type Actor, can } from '@/domain/access/actor';
import { PROCESS_COLUMNS, type Process } from '@/domain/automation/processes/queries';
import type { DbContext } from '@/domain/kit/context';
import { isObject, type Json } from '@/lib/json';
import type { Device } from './sealing';

/** Every node that works with a device names it in the field `device`. */
function devicesNamedIn(file: Json): Json[] {
  const nodes = isObject(file) && Array.isArray(file.nodes) ? file.nodes.filter(isObject) : [];
  return nodes.flatMap(({ config }) => (isObject(config) ? (config.device ?? []) : []));
}

/** The processes whose published version names a device by one of these. */
export async function processesNaming(tx: Queries, references: string[]): Promise<Process[]> {
  // Spares reading the files that cannot name it.
  const mentions = references.map(
    (text) => sql`strpos(${processVersions.file}, ${JSON.stringify(text)}) > 0`,
  );
  const candidates = await tx
    .select({ process: PROCESS_COLUMNS, file: processVersions.file })
    .from(processes)
    .innerJoin(processVersions, eq(processVersions.id, processes.publishedVersionId))
    .where(or(...mentions))
    .orderBy(processes.name);
  return candidates
    .filter(({ file }) => devicesNamedIn(file).some((named) => references.includes(named as string)))
    .map(({ process }) => process);
}

export async function readUsers({ db }: DbContext, actor: Actor, { id, name }: Device): Promise<Process[]> {
  return can(actor, 'process:read')
    ? db.tenant(actor.organizationId, (tx) => processesNaming(tx, [id, name]))
    : [];
}
