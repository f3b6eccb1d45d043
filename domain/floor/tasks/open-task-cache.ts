import { eq, max } from 'drizzle-orm';
import type { Logger } from 'pino';
import type { Database, Queries } from '@/db/database';
import { tasks } from '@/db/schema/tasks';
import { OnFirstUse } from '@/lib/on-first-use';
import { readersByPoint } from './points';

/** One reader's part in a point that has open tasks. */
export interface OpenPoint {
  point: string;
  /** Empty for all. */
  antennas: number[];
  newestTaskMs: number;
  /** The tags that the point's tasks have been shown, and that so need no query when they are read again. */
  tallied: Set<string>;
}

/** By device id. */
export type OpenPoints = ReadonlyMap<string, OpenPoint[]>;

/** A trigger in the database notifies it, with the organization's id. */
const CHANNEL = 'millrace_open_tasks';
/** A notification is lost while the listener is reconnecting. This also bounds each `tallied`. */
const EXPIRY_MS = 5_000;

async function readOpenPoints(tx: Queries): Promise<OpenPoints> {
  const open = await tx
    .select({ point: tasks.point, newest: max(tasks.createdAt) })
    .from(tasks)
    .where(eq(tasks.status, 'open'))
    .groupBy(tasks.point);
  if (open.length === 0) return new Map();
  const readers = await readersByPoint(
    tx,
    open.map(({ point }) => point),
  );
  const all = open.flatMap(({ point, newest }) => {
    const shared = { point, newestTaskMs: newest?.getTime() ?? 0, tallied: new Set<string>() };
    return (readers.get(point) ?? []).map((reader) => ({ ...reader, ...shared }));
  });
  return Map.groupBy(all, ({ deviceId }) => deviceId);
}

/** Which readers of each organization have open tasks, so that the reads of the others cost no query. */
export class OpenTaskCache {
  private readonly entries = new Map<string, Promise<OpenPoints>>();
  private readonly listening = new OnFirstUse(() =>
    this.db.listen(CHANNEL, (changed) => this.entries.delete(changed)),
  );

  constructor(
    private readonly db: Database,
    private readonly log: Logger,
  ) {}

  of(organizationId: string): Promise<OpenPoints> {
    return this.entries.get(organizationId) ?? this.read(organizationId);
  }

  private read(organizationId: string): Promise<OpenPoints> {
    const entry = this.listening
      .get()
      .catch((error: unknown) => this.log.warn({ err: error }, 'Could not listen for changes to tasks.'))
      .then(() => this.db.tenant(organizationId, readOpenPoints));
    const forget = (): unknown =>
      this.entries.get(organizationId) === entry && this.entries.delete(organizationId);
    this.entries.set(organizationId, entry);
    entry.then(() => setTimeout(forget, EXPIRY_MS).unref(), forget);
    return entry;
  }
}
