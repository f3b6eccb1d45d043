import type { JsonObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { Database } from './database';
import { type InsertPlan, placeOf, type Row } from './insert-plan';

// Servers seldom say which row or column of a statement they refuse. So after a refusal, parts of the list are tried
// again, in transactions that are rolled back.

/** The search gives up before the step's own timeout could hide the refusal. */
const SEARCH_TIMEOUT_MS = 5_000;
/** The last name of `column "qty"`, or of ``column `shop`.`lines`.`qty` ``. */
const NAMED_COLUMN = /column (?:[`"][^`"]+[`"]\.)*(?:"([^"]+)"|'([^']+)'|`([^`]+)`)/i;

/** Gives the refusal of these rows, if there is one. */
type Trial = (rows: Row[]) => Promise<StepError | undefined>;

function isRefusal(error: unknown): error is StepError {
  return error instanceof StepError && /^SQL/.test(error.code) && !error.options.retryable;
}

function codeOf(refusal: StepError | undefined): unknown {
  return refusal?.options.details?.databaseCode;
}

function trialOn(database: Database, plan: InsertPlan): Trial {
  return (rows) =>
    database
      .transaction('trial', async () => {
        for (const batch of plan.batches(rows)) await database.run(plan.statement(batch));
        return undefined;
      })
      .catch((error: unknown) => (isRefusal(error) ? error : Promise.reject(error)));
}

/** Halves the batch until one row is left, or the time is up. */
async function suspectRows(
  batch: Row[],
  { rows }: InsertPlan,
  refusal: StepError,
  trial: Trial,
): Promise<Row[]> {
  const deadline = Date.now() + SEARCH_TIMEOUT_MS;
  const isRefused = async (some: Row[]): Promise<boolean> => codeOf(await trial(some)) === codeOf(refusal);
  const start = batch[0]?.index ?? 0;
  // A key that comes twice can have its first row in an earlier batch.
  const from = start > 0 && (await trial(batch))?.message === refusal.message ? start : 0;
  let suspects = batch;
  while (suspects.length > 1 && Date.now() < deadline) {
    const half = suspects.slice(0, suspects.length / 2);
    const end = (half.at(-1)?.index ?? 0) + 1;
    suspects = (await isRefused(rows.slice(from, end))) ? half : suspects.slice(half.length);
  }
  return suspects;
}

/** Empties the row's cells one by one, until the refusal changes. */
async function suspectColumn(row: Row, refusal: StepError, trial: Trial): Promise<string | undefined> {
  const deadline = Date.now() + SEARCH_TIMEOUT_MS;
  const values = [...row.values];
  for (const [at, { name }] of row.columns.entries()) {
    if (Date.now() > deadline) break;
    if (values[at] === null) continue;
    values[at] = null;
    if ((await trial([{ ...row, values }]))?.message !== refusal.message) return name;
  }
  return undefined;
}

async function located(
  refusal: StepError,
  batch: Row[],
  plan: InsertPlan,
  database: Database,
): Promise<StepError> {
  const canTry = refusal.options.effect !== 'partial';
  const trial = trialOn(database, plan);
  const suspects = canTry && batch.length > 1 ? await suspectRows(batch, plan, refusal, trial) : batch;
  const [row] = suspects as [Row];
  if (suspects.length > 1) {
    const place = `Field "rows", one of rows ${row.index + 1} to ${row.index + suspects.length}`;
    return new StepError(refusal.code, `${place}: ${refusal.message}`, refusal.options);
  }
  // A constraint is about the row, and its refusal names the columns or the constraint.
  const isAboutValue = refusal.code === 'SQL';
  const column =
    NAMED_COLUMN.exec(refusal.message)?.slice(1).join('') ??
    (isAboutValue && database.alwaysRollsBack ? await suspectColumn(row, refusal, trial) : undefined);
  const details: JsonObject = { ...refusal.options.details, row: row.index + 1, ...(column && { column }) };
  // MySQL counts the rows of its statement, which is not the whole list.
  const message = refusal.message.replace(/ at row \d+\.(?= |$)/, '.');
  return new StepError(refusal.code, `${placeOf(row.index, column)}: ${message}`, {
    ...refusal.options,
    details,
  });
}

/** Writes all rows or none, and gives the number of statements. A refusal names its row and column. */
export async function insertRows(
  database: Database,
  plan: InsertPlan,
  beforeCommit?: (statements: number) => Promise<void>,
): Promise<number> {
  const { strictMode } = database.dialect;
  if (strictMode) await database.run([strictMode]);
  const batches = plan.batches(plan.rows);
  let current: Row[] | undefined;
  try {
    await database.transaction('write', async () => {
      for (current of batches) await database.run(plan.statement(current));
      current = undefined;
      await beforeCommit?.(batches.length);
    });
    return batches.length;
  } catch (error) {
    if (!current || !isRefusal(error)) throw error;
    if (error.code === 'SQL' && !database.dialect.isAboutValue(String(codeOf(error)))) throw error;
    // The refusal matters more than whatever stops the search for its place.
    throw await located(error, current, plan, database).catch(() => error);
  }
}
