import { and, eq, sql } from 'drizzle-orm';
import type { Database } from '@/db/database';
import { GivenRows } from '@/db/insert-many';
import { runs } from '@/db/schema/runs';
import { SharedCommits } from '@/db/shared-commits';
import { draft, prepare } from '@/db/statement';
import type { RunRow } from './run-rows';
import { stepInserts, type Unstored } from './step-inserts';

type Arrival = Unstored & { run: RunRow };

const NOTHING_YET: Unstored = { steps: [], variables: [] };

const GIVEN_RUNS = new GivenRows(runs);
const insertRuns = prepare(sql`${GIVEN_RUNS.insert()} on conflict do nothing returning id`, { id: runs.id });

const selectFirst = prepare(
  draft
    .select({ id: runs.id })
    .from(runs)
    .where(
      and(eq(runs.processId, sql.placeholder('processId')), eq(runs.dedupeKey, sql.placeholder('dedupeKey'))),
    ),
);

/** Tells of each whether it is new. */
async function storeArrivals(db: Database, organizationId: string, batch: Arrival[]): Promise<boolean[]> {
  const inserted = await db.tenantAtOnce(
    organizationId,
    insertRuns(GIVEN_RUNS.arraysOf(batch.map(({ run }) => run))),
    ...(await stepInserts(batch, { areNew: batch.every(({ run }) => run.dedupeKey === null) })),
  );
  const fresh = new Set(inserted.map(({ id }) => id));
  return batch.map(({ run }) => fresh.has(run.id));
}

/** Commits new runs. */
export class Intake {
  private readonly commits = new SharedCommits<Arrival, boolean>((organizationId, batch) =>
    storeArrivals(this.db, organizationId, batch),
  );

  constructor(private readonly db: Database) {}

  /** Gives the run's id, or that of an earlier run with the same de-duplication key. */
  async store(run: RunRow, { steps, variables }: Unstored = NOTHING_YET): Promise<string> {
    const { id, organizationId, processId, dedupeKey } = run;
    if (await this.commits.add(organizationId, { run, steps, variables })) return id;
    const [first] = await this.db.tenantAtOnce(organizationId, selectFirst({ processId, dedupeKey }));
    if (!first) throw new Error('A run was neither stored nor a repeat of a stored one.');
    return first.id;
  }
}
