import { and, eq, sql } from 'drizzle-orm';
import type { Database } from '@/db/database';
import { GivenRows } from '@/db/insert-many';
import { runs } from '@/db/schema/runs';
import { SharedCommits } from '@/db/shared-commits';
import { draft, prepare } from '@/db/statement';
import { promptly } from '@/domain/kit/promptly';
import { databaseUnavailable } from '@/domain/kit/refusals';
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

const selectOne = prepare(sql`select 1`);

// A commit may be slow because it is large, so silence is told by a question of its own, asked this often.
const PROBE_INTERVAL_MS = 1_000;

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

  /** Runs without a key whose callers have been told to send them again, while their commits are still under way. */
  private readonly refused = new Set<string>();
  private probe: Promise<unknown> | undefined;

  constructor(private readonly db: Database) {}

  /** Gives the run's id, or that of an earlier run with the same de-duplication key. */
  async store(run: RunRow, { steps, variables }: Unstored = NOTHING_YET): Promise<string> {
    const { id, organizationId, processId, dedupeKey } = run;
    const isNew = await this.commits.add(organizationId, { run, steps, variables });
    if (this.refused.has(id)) return this.withdraw(run);
    if (isNew) return id;
    const [first] = await this.db.tenantAtOnce(organizationId, selectFirst({ processId, dedupeKey }));
    if (!first) throw new Error('A run was neither stored nor a repeat of a stored one.');
    return first.id;
  }

  /**
   * Refuses a caller if the database falls silent while its run is being accepted. A commit cannot be called back, so a run
   * with a key goes on, and the caller's next try finds it. One without is withdrawn before its first effect.
   */
  unlessSilent<Result>(run: RunRow, accepting: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      let isUnderWay = true;
      const refuse = (error: unknown): void => {
        if (isUnderWay && run.dedupeKey === null) this.refused.add(run.id);
        clearInterval(timer);
        reject(error);
      };
      const timer = setInterval(
        () => this.requireAnswer(run.organizationId).catch(refuse),
        PROBE_INTERVAL_MS,
      );
      accepting.then(resolve, reject).finally(() => {
        isUnderWay = false;
        clearInterval(timer);
        this.refused.delete(run.id);
      });
    });
  }

  private requireAnswer(organizationId: string): Promise<unknown> {
    this.probe ??= promptly(this.db.tenantAtOnce(organizationId, selectOne())).finally(() => {
      this.probe = undefined;
    });
    return this.probe;
  }

  private async withdraw({ id, organizationId, status }: RunRow): Promise<never> {
    const isUntouched = and(eq(runs.id, id), eq(runs.status, status), eq(runs.counted, false));
    await this.db.tenant(organizationId, (tx) => tx.delete(runs).where(isUntouched));
    throw databaseUnavailable();
  }
}
