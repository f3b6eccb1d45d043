import { eq } from 'drizzle-orm';
import { LRUCache } from 'lru-cache';
import type { Database } from '@/db/database';
import { processVersions } from '@/db/schema/processes';
import { compileProcess } from '@/engine/compile/compile-process';
import type { CompiledProcess } from '@/engine/compile/graph/compiled';
import type { Json } from '@/lib/json';
import { jsonText } from '@/lib/json-text';
import type { ProcessFile } from '@/model/process-file';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { withCopies } from './schema-copies';

export interface Version {
  id: string;
  organizationId: string;
  processId: string;
  number: number;
  /** As it was published, to the letter. */
  file: Json;
  process: CompiledProcess;
  createdAt: Date;
}

export type StoredVersion = Omit<Version, 'process'>;

/** These two read the file alone, which was checked when it was published. */
export function triggerTypeOf({ file }: StoredVersion): string {
  return (file as ProcessFile).nodes.find(({ type }) => type.startsWith('trigger.'))?.type ?? '';
}

export function nodeNameIn({ file }: StoredVersion, node: string): string {
  return (file as ProcessFile).nodes.find(({ id }) => id === node)?.label ?? node;
}

const CACHED_FILE_CHARACTERS = 20_000_000;

/** Versions never change, so a compiled one is good for as long as there is room for it. */
export class VersionCache {
  private readonly cache = new LRUCache<string, Version, { organizationId: string; id: string }>({
    max: 1_000,
    maxSize: CACHED_FILE_CHARACTERS,
    sizeCalculation: ({ process }) => jsonText(process.file as Json).length,
    fetchMethod: (_key, _stale, { context }) => this.read(context.organizationId, context.id),
    ignoreFetchAbort: true,
  });

  constructor(private readonly db: Database) {}

  get(organizationId: string, id: string): Promise<Version> {
    return this.cache.forceFetch(`${organizationId} ${id}`, { context: { organizationId, id } });
  }

  /** For showing a version, which must work even if it no longer compiles. */
  async getStored(organizationId: string, id: string): Promise<StoredVersion> {
    return this.get(organizationId, id).catch(() => this.readRow(organizationId, id));
  }

  private async read(organizationId: string, id: string): Promise<Version> {
    const row = await this.readRow(organizationId, id);
    return { ...row, process: compileProcess(withCopies(row.file, row.schemas), NODE_DEFINITIONS, 'run') };
  }

  private async readRow(organizationId: string, id: string): Promise<typeof processVersions.$inferSelect> {
    const [row] = await this.db.tenant(organizationId, (tx) =>
      tx.select().from(processVersions).where(eq(processVersions.id, id)),
    );
    if (!row) throw new Error(`The process version ${id} is not stored.`);
    return row;
  }
}
