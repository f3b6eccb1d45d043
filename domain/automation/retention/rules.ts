import { and, isNotNull, isNull, ne, not, or, type SQL, sql } from 'drizzle-orm';
import { runRemovals } from '@/db/schema/retention';
import { runs } from '@/db/schema/runs';
import { DEDUPLICATION_DAYS, type RunRetention, UNFAILED_DATA_MINUTES } from '@/model/retention';

export const DAY_MS = 86_400_000;

export interface Rule {
  /** Its cursors are stored under this. */
  name: string;
  /** How long after its end a run is due. */
  ageMs: number;
  /** A run that fails this is passed for good. */
  concerns?: SQL | undefined;
  removes: 'the run' | 'data' | 'data and files';
}

// A subprocess's key matters only while its caller is unfinished, and so long it is kept anyway. A repeat's
// matters only as it is made.
const GUARDS_AGAINST_REPEATS = and(
  isNotNull(runs.dedupeKey),
  ne(runs.triggerType, 'subprocess'),
  isNull(runs.repeatsRunId),
) as SQL;

function stillHas(what: 'data' | 'data or files'): SQL {
  const { runId, dataRemovedAt, filesRemovedAt } = runRemovals;
  const isGone = and(isNotNull(dataRemovedAt), what === 'data' ? undefined : isNotNull(filesRemovedAt));
  return sql`not exists (select from ${runRemovals} where ${runId} = ${runs.id} and ${isGone})`;
}

function deletionRules(days: number): Rule[] {
  const deletion: Rule = { name: 'runs', ageMs: days * DAY_MS, removes: 'the run' };
  if (days >= DEDUPLICATION_DAYS) return [deletion];
  return [
    { ...deletion, concerns: not(GUARDS_AGAINST_REPEATS) },
    { ...deletion, name: 'keyed runs', ageMs: DEDUPLICATION_DAYS * DAY_MS },
    {
      ...deletion,
      name: "keyed runs' data",
      // A retry stays as long as the run that it retries, which may have a key.
      concerns: and(or(GUARDS_AGAINST_REPEATS, sql`${runs.isRetry}`), stillHas('data or files')),
      removes: 'data and files',
    },
  ];
}

/** What a policy asks of runs. `fileDays` is not among them, as it starts from the files. */
export function rulesOf({ runDays, dataDays, keepOnlyFailedData }: RunRetention): Rule[] {
  const rules = runDays === null ? [] : deletionRules(runDays);
  if (dataDays !== null && dataDays < (runDays ?? Number.POSITIVE_INFINITY))
    rules.push({ name: 'data', ageMs: dataDays * DAY_MS, concerns: stillHas('data'), removes: 'data' });
  if (keepOnlyFailedData)
    rules.push({
      name: "unfailed runs' data",
      ageMs: UNFAILED_DATA_MINUTES * 60_000,
      concerns: and(ne(runs.status, 'failed'), stillHas('data or files')),
      removes: 'data and files',
    });
  return rules;
}
