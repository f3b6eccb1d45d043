import { and, eq, inArray, isNotNull, isNull, lt, or, type SQL, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { files } from '@/db/schema/files';
import { runs, runValues, steps } from '@/db/schema/runs';
import { system } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { idsOf } from '@/domain/kit/rows';
import type { FileContext } from './context';
import { settleFiles } from './settle';
import { removeFiles } from './storing';

type Found = Pick<typeof files.$inferSelect, 'id' | 'organizationId' | 'processId' | 'runId'>;

type Searched = [table: typeof steps | typeof runValues, text: SQL];

// Outputs can be large, so they are searched only for what no step lists among its files.
const SEARCHED: Searched[] = [
  [steps, sql`${steps.bookkeeping}`],
  [steps, sql`concat(${steps.output}, ${steps.held})`],
  [runValues, sql`${runValues.text}`],
];

const FILES_PER_BATCH = 1_000;
/** What is left waits for the next sweep, so that a worker can stop. */
const MAX_BATCHES = 20;

function olderThan(hours: number): SQL {
  return lt(files.createdAt, sql`now() - make_interval(hours => ${hours})`);
}

/** `decide` must make the condition false for what it is given. */
async function sweep(
  context: DbContext,
  condition: SQL | undefined,
  decide: (file: Found, ids: string[]) => Promise<void>,
  groupOf: (file: Found) => string | null,
): Promise<void> {
  const { id, organizationId, processId, runId } = files;
  for (let batch = 0; batch < MAX_BATCHES; batch += 1) {
    const found = await system(context.db, (queries) =>
      queries
        .select({ id, organizationId, processId, runId })
        .from(files)
        .leftJoin(runs, eq(runs.id, runId))
        .where(condition)
        .limit(FILES_PER_BATCH),
    );
    for (const group of Map.groupBy(found, groupOf).values()) await decide(group[0] as Found, idsOf(group));
    if (found.length < FILES_PER_BATCH) return;
  }
}

/** Those of `ids` that no row of the run names in this text. */
async function unnamedIn(
  tx: Queries,
  runId: string,
  [table, text]: Searched,
  ids: string[],
): Promise<string[]> {
  if (ids.length === 0) return [];
  const named = await tx
    .selectDistinct({ id: sql<string>`found[1]` })
    .from(sql`${table}, regexp_matches(${text}, '[0-9a-f]{8}-[0-9a-f-]{27}', 'g') found`)
    .where(and(eq(table.runId, runId), inArray(sql`found[1]`, ids)));
  return [...new Set(ids).difference(new Set(idsOf(named)))];
}

async function keepWhatStepsPutOut(
  context: FileContext,
  { organizationId, runId }: Found,
  ids: string[],
): Promise<void> {
  const orphans = await context.db.tenant(organizationId, async (tx) => {
    let unnamed = ids;
    for (const searched of SEARCHED) unnamed = await unnamedIn(tx, runId as string, searched, unnamed);
    const named = [...new Set(ids).difference(new Set(unnamed))];
    await tx.update(files).set({ state: 'kept' }).where(inArray(files.id, named));
    return unnamed;
  });
  await removeFiles(context, organizationId, orphans);
}

/** Decides on the files that a crash, a failed attempt or a test has left behind. */
export async function sweepFiles(context: FileContext): Promise<void> {
  const { state, runId, processId } = files;
  await sweep(
    context,
    and(isNull(runId), isNotNull(processId), eq(state, 'kept'), olderThan(1)),
    (file, ids) => settleFiles(context, { ...file, processId: file.processId as string }, ids),
    ({ id }) => id,
  );
  await sweep(
    context,
    and(eq(state, 'made'), or(isNotNull(runs.finishedAt), and(isNull(runs.id), olderThan(1)))),
    (file, ids) => keepWhatStepsPutOut(context, file, ids),
    (file) => file.runId,
  );
  await sweep(
    context,
    or(and(eq(state, 'writing'), olderThan(1)), and(eq(state, 'scratch'), olderThan(24))),
    ({ organizationId }, ids) => removeFiles(context, organizationId, ids),
    (file) => file.organizationId,
  );
}
