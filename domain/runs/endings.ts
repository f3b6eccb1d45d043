import { eq, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import type { Database, Queries } from '@/db/database';
import { GivenRows } from '@/db/insert-many';
import { runs } from '@/db/schema/runs';
import { draft, isJustWritten, prepare, type Statement } from '@/db/statement';
import type { RunResult } from '@/engine/steps/results';
import type { Platform } from '../platform';
import { admitSoon } from './admission';
import { finishedWith, HAS_NOT_ENDED, type RunRow } from './run-rows';
import { type StepToStore, stepInserts } from './step-inserts';
import { nudgeSoon, wakeStep, waking } from './wake';

type EndedRun = Pick<
  RunRow,
  'id' | 'organizationId' | 'processId' | 'versionId' | 'caller' | 'mode' | 'createdAt'
>;

export async function wakeCaller(tx: Queries, { caller }: EndedRun): Promise<void> {
  if (caller) await wakeStep(tx, caller.runId, caller.step);
}

export interface RunEnding {
  run: EndedRun;
  result: RunResult;
  /** Those that are not stored yet. */
  steps: StepToStore[];
}

const ENDING_KEYS = ['status', 'output', 'answer', 'error', 'failureUnreported', 'checkAt', 'finishedAt'];
const GIVEN_ENDINGS = new GivenRows(runs, (key) => ['id', 'mode', ...ENDING_KEYS].includes(key));

const endRuns = prepare(
  draft
    .update(runs)
    .set(Object.fromEntries(ENDING_KEYS.map((key) => [key, sql.raw(`given.${toSnakeCase(key)}`)])))
    .from(GIVEN_ENDINGS.source())
    .where(
      // Naming the ids twice keeps PostgreSQL to the primary key, however it joins.
      sql`${runs.id} = any(${sql.placeholder('id')}::uuid[]) and ${runs.id} = given.id
        and ${runs.mode} = given.mode and ${HAS_NOT_ENDED}`,
    )
    .returning({ id: runs.id }),
);

function callerWakings({ id, caller }: EndedRun): Statement[] {
  if (!caller) return [];
  const queries = waking(draft, caller.runId, caller.step, isJustWritten(runs, eq(runs.id, id)));
  return queries.map((query) => prepare(query)());
}

/** Tells of each whether it was stored. It is not if the run had ended already, or has passed to another host. */
export async function storeEndings(
  db: Database,
  organizationId: string,
  endings: RunEnding[],
): Promise<boolean[]> {
  const rows = endings.map(({ run: { id, mode }, result }) => ({ id, mode, ...finishedWith(result) }));
  const ended = await db.tenantAtOnce(
    organizationId,
    endRuns(GIVEN_ENDINGS.arraysOf(rows)),
    ...(await stepInserts(
      endings.flatMap(({ steps }) => steps),
      { mayLackRuns: true },
    )),
    ...endings.flatMap(({ run }) => callerWakings(run)),
  );
  const ids = new Set(ended.map(({ id }) => id));
  return endings.map(({ run }) => ids.has(run.id));
}

async function freeSlot(platform: Platform, run: EndedRun): Promise<void> {
  const { process } = await platform.versions.get(run.organizationId, run.versionId);
  if (process.file.settings?.maxConcurrentRuns !== undefined) admitSoon(platform, run);
}

/** Tells those who wait for a run that it has ended. All of it only saves time: each would also find out unaided. */
export function afterRunEnded(
  platform: Platform,
  run: EndedRun,
  result: Pick<RunRow, 'status' | 'error'>,
): void {
  const { id, organizationId, caller } = run;
  platform.runLog.ended(run, result);
  platform.events.announce(id, 'milestone');
  if (caller) nudgeSoon(platform, { organizationId, runId: caller.runId });
  freeSlot(platform, run).catch((error: unknown) =>
    platform.log.debug({ err: error, runId: id }, 'Admission is left to the worker.'),
  );
}
