import { eq, or } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { processes, processVersions } from '@/db/schema/processes';
import { type Actor, can } from '@/domain/access/actor';
import { PROCESS_COLUMNS, type Process } from '@/domain/automation/processes/queries';
import type { DbContext } from '@/domain/kit/context';
import { schemasNamedIn } from '@/formats/schemas/fields';
import { Refusal } from '@/model/errors';
import type { Schema } from '@/model/schema';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { mentionsAny } from './mentions';

export interface SchemaUse {
  process: Process;
  /** What its published version has. Undefined if only its draft names the schema. */
  copy: Schema | undefined;
}

/** By the schema's name. */
type Usage = Map<string, SchemaUse[]>;

const MAX_NAMED = 10;

async function usageIn(tx: Queries, names: readonly string[]): Promise<Usage> {
  const rows = await tx
    .select({ process: PROCESS_COLUMNS, draft: processes.draft, copies: processVersions.schemas })
    .from(processes)
    .leftJoin(processVersions, eq(processVersions.id, processes.publishedVersionId))
    .where(or(mentionsAny(processes.draft, names), mentionsAny(processVersions.schemas, names)))
    .orderBy(processes.name);

  const uses = new Map<string, SchemaUse[]>(names.map((name) => [name, []]));
  for (const { process, draft, copies } of rows) {
    const published = new Map(copies?.map(({ name, content }) => [name, content]));
    for (const name of new Set([...published.keys(), ...schemasNamedIn(draft, NODE_DEFINITIONS)]))
      uses.get(name)?.push({ process, copy: published.get(name) });
  }
  return uses;
}

/** Access to schemas is no access to processes. */
function visibleTo(actor: Actor, uses: SchemaUse[]): SchemaUse[] {
  if (!can(actor, 'process:read')) return [];
  return uses.filter(({ process }) => actor.allowedProcessIds?.includes(process.id) ?? true);
}

export async function readSchemaUsage(
  { db }: DbContext,
  actor: Actor,
  names: readonly string[],
): Promise<Usage> {
  const usage = await db.tenant(actor.organizationId, (tx) => usageIn(tx, names));
  return new Map([...usage].map(([name, uses]) => [name, visibleTo(actor, uses)]));
}

export function isOutdated({ copy }: SchemaUse, current: Schema): boolean {
  return copy !== undefined && JSON.stringify(copy) !== JSON.stringify(current);
}

/** Runs under way have their own copies, so they hold nothing up. */
export async function refuseIfSchemaUsed(
  tx: Queries,
  actor: Actor,
  name: string,
  verb: 'deleted' | 'renamed',
): Promise<void> {
  const uses = (await usageIn(tx, [name])).get(name) ?? [];
  if (uses.length === 0) return;
  const named = visibleTo(actor, uses)
    .slice(0, MAX_NAMED)
    .map(({ process }) => `"${process.name}"`);
  const others = uses.length - named.length;
  const rest =
    others > 0 ? [`${others} ${named.length > 0 ? 'more' : others === 1 ? 'process' : 'processes'}`] : [];
  throw new Refusal(
    'CONFLICT',
    `The schema "${name}" cannot be ${verb} while it is used by ${[...named, ...rest].join(', ')}.`,
    verb === 'renamed' ? { field: 'name' } : {},
  );
}
