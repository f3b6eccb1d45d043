import { and, eq, inArray, like, or, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { runs, steps } from '@/db/schema/runs';
import { bypassPortOf } from '@/engine/steps/failures';
import { joined, readDeliveries } from '@/engine/steps/inputs';
import { nodeOf } from '@/engine/steps/run-context';
import type { Json } from '@/lib/json';
import { isLargerThan } from '@/lib/json-text';
import { listed } from '@/lib/listed';
import { OUTCOME_UNKNOWN, Refusal } from '@/model/errors';
import { LIMITS, megabytes } from '@/model/limits';
import { type StepRecord, type StepRef, stepName } from '@/model/step';
import type { ProcessContext } from '../processes/context';
import type { AutomationContext } from './context';
import { loadRun } from './durable';
import { planRetry } from './retry-plan';
import type { RunRow } from './run-rows';
import { isStep, parsePath, toStepRow } from './step-rows';

// A step that was cut off may or may not have had its effect. A retry takes it again only on a person's word.

export interface Decision extends StepRef {
  /** If so the retry goes on after the step, and if not it takes the step again. */
  happened: boolean;
  /** What the step would have put out. Without it, the step passes its input on. */
  output?: Json | undefined;
}

type EndedRun = Pick<RunRow, 'id' | 'organizationId' | 'versionId' | 'status'>;

const MAX_STEPS_NAMED = 5;

// A quote within a message is escaped, so only the error's own code matches.
const IS_UNKNOWN = like(steps.error, `%"code":"${OUTCOME_UNKNOWN}"%`);

/** For a query of `runs`. It also holds of a run that only waits for a decision in its subprocess. */
export const HAS_UNKNOWN_OUTCOME = sql`exists (select from ${steps} where ${steps.runId} = ${runs}.id and ${IS_UNKNOWN})`;

/** A run of such a version cannot be retried at all. */
function unlessItDoesNotCompile(error: unknown): undefined {
  if (!(error instanceof Refusal)) throw error;
}

/** The steps that a retry of this run needs a decision on. */
export async function findUndecided({ db, versions }: ProcessContext, run: EndedRun): Promise<StepRef[]> {
  if (run.status !== 'failed' && run.status !== 'cancelled') return [];
  const isUnknown = and(eq(steps.runId, run.id), IS_UNKNOWN);
  if ((await db.tenant(run.organizationId, (tx) => tx.$count(steps, isUnknown))) === 0) return [];
  const version = await versions.get(run.organizationId, run.versionId).catch(unlessItDoesNotCompile);
  if (!version) return [];
  const { process } = version;
  const effects = [...process.nodes.values()].filter(({ definition }) => definition.nature === 'effect');
  const ids = effects.map(({ id }) => id);
  const rows = await db.tenant(run.organizationId, async (tx) => {
    const { stopped } = await planRetry(tx, run.id, process);
    return tx
      .select({ node: steps.node, path: steps.path })
      .from(steps)
      .where(and(isUnknown, inArray(steps.node, ids), or(...stopped)))
      .orderBy(steps.node, sql`string_to_array(${steps.path}, '.')::int[]`);
  });
  return rows.map(({ node, path }) => ({ node, path: parsePath(path) }));
}

/** Whether the run stopped at an unknown outcome, of its own or of a subprocess's. */
export async function needsDecision(context: ProcessContext, run: RunRow): Promise<boolean> {
  return run.error?.code === OUTCOME_UNKNOWN || (await findUndecided(context, run)).length > 0;
}

function requireOneEach(undecided: StepRef[], decisions: Decision[]): void {
  const open = new Set(undecided.map(stepName));
  for (const decision of decisions) {
    const name = stepName(decision);
    if (!open.delete(name))
      throw new Refusal('BAD_INPUT', `The step "${name}" needs no decision, or has been given two.`);
    if (decision.output === undefined) continue;
    if (!decision.happened)
      throw new Refusal(
        'BAD_INPUT',
        `The step "${name}" is to be taken again, so it cannot be given an output.`,
      );
    if (isLargerThan(decision.output, LIMITS.stepOutputBytes))
      throw new Refusal(
        'TOO_LARGE',
        `The output for "${name}" is larger than the limit of ${megabytes(LIMITS.stepOutputBytes)}.`,
      );
  }
  if (open.size === 0) return;
  throw new Refusal(
    'CONFLICT',
    `The outcome of ${listed([...open], MAX_STEPS_NAMED)} is unknown, so a retry could do it twice. Check the other system, and say whether it happened.`,
  );
}

/** Refuses unless each undecided step has its decision. Gives those that happened, as steps that have succeeded. */
export async function applyDecisions(
  context: AutomationContext,
  run: EndedRun,
  decisions: Decision[],
): Promise<StepRecord[]> {
  requireOneEach(await findUndecided(context, run), decisions);
  const records: StepRecord[] = [];
  for (const decision of decisions.filter(({ happened }) => happened)) {
    const earlier = await loadRun(context, { organizationId: run.organizationId, runId: run.id });
    const record = (await earlier.journal.read(decision)) as StepRecord;
    const input = joined(await readDeliveries(earlier, record));
    const message = 'Its outcome was unknown. Whoever retried the run said that it had happened.';
    records.push({
      ...record,
      status: 'succeeded',
      error: null,
      output: decision.output === undefined ? input : { ...input, value: decision.output },
      ports: [bypassPortOf(nodeOf(earlier, record.node))],
      logs: [...record.logs, { at: Date.now(), level: 'warn', message }],
      spentMs: 0,
    });
  }
  return records;
}

/** Each keeps the request that was found to have had its effect. */
export async function storeDecided(
  tx: Queries,
  earlierId: string,
  { id: runId, organizationId }: RunRow,
  records: StepRecord[],
): Promise<void> {
  for (const record of records) {
    const request = sql`(select ${steps.request} from ${steps} where ${isStep(earlierId, record)})`;
    await tx.insert(steps).values({ ...toStepRow({ organizationId, runId }, record), request });
  }
}
