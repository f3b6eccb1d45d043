import { and, eq, getTableColumns, inArray, like, max, or, type SQL, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import type { Queries } from '@/db/database';
import { runs, runValues, runVariables, steps } from '@/db/schema/runs';
import type { CompiledProcess } from '@/engine/compile/graph/compiled';
import { keysToKeep } from './kept-keys';
import { planRetry, type RetryPlan } from './retry-plan';
import type { RunRow } from './run-rows';
import { toVariableRow } from './step-rows';

type Changes = Partial<Record<keyof typeof steps.$inferSelect, SQL>>;

const AS_OPEN: Changes = {
  status: sql`'running'`,
  ports: sql`'[]'`,
  output: sql`null`,
  error: sql`null`,
  finishedAt: sql`null`,
};

// A retry has the whole run timeout to itself. This edits text, as PostgreSQL's JSON refuses some of users' strings.
const WITH_NO_TIME_SPENT = sql`regexp_replace(${steps.bookkeeping}, '"spentMs":[^,}]+', '"spentMs":0')`;

async function copySteps(tx: Queries, fromId: string, toId: string, plan: RetryPlan): Promise<void> {
  const isDropped = or(...plan.dropped) ?? sql`false`;
  const isReopened = or(...plan.reopened) ?? sql`false`;
  const always: Changes = { runId: sql`${toId}::uuid`, bookkeeping: WITH_NO_TIME_SPENT };
  const columns = Object.entries(getTableColumns(steps)).map(([key, column]) => {
    const whenOpen = AS_OPEN[key as keyof Changes];
    const kept = always[key as keyof Changes] ?? sql`${column}`;
    const value = whenOpen ? sql`case when ${isReopened} then ${whenOpen} else ${kept} end` : kept;
    return { name: sql.identifier(toSnakeCase(key)), value };
  });
  const list = (part: 'name' | 'value'): SQL =>
    sql.join(
      columns.map((column) => column[part]),
      sql`, `,
    );
  await tx.execute(sql`insert into ${steps} (${list('name')})
    select ${list('value')} from ${steps} where ${steps.runId} = ${fromId} and not (${isDropped})`);
}

/** All of them, as a value of a step that is left out may be the base of one that is kept. */
async function copyLargeValues(tx: Queries, fromId: string, toId: string): Promise<void> {
  const copied = { ...getTableColumns(runValues), runId: sql<string>`${toId}::uuid`.as('run_id') };
  await tx.insert(runValues).select(tx.select(copied).from(runValues).where(eq(runValues.runId, fromId)));
}

/** A node always sets the same variable, so only each node's last step counts. */
async function rebuildVariables(tx: Queries, { id: runId, organizationId }: RunRow): Promise<void> {
  const isOwn = eq(steps.runId, runId);
  const lastOfEachNode = await tx
    .select({ node: steps.node, sequence: max(steps.sequence) })
    .from(steps)
    .where(and(isOwn, eq(steps.status, 'succeeded'), like(steps.bookkeeping, '%"assigns":%')))
    .groupBy(steps.node)
    .orderBy(sql`max(${steps.sequence}) desc`);
  for (const { node, sequence } of lastOfEachNode) {
    const [step] = await tx
      .select({ bookkeeping: steps.bookkeeping })
      .from(steps)
      .where(and(isOwn, eq(steps.node, node), eq(steps.sequence, Number(sequence))));
    const assigns = step?.bookkeeping.assigns;
    if (assigns)
      await tx
        .insert(runVariables)
        .values(toVariableRow({ organizationId, runId }, assigns))
        .onConflictDoNothing();
  }
}

/** An answer from a catch or finally body that runs anew is about the failure, and would misreport the retry. */
async function keepAnswer(
  tx: Queries,
  { answer, output }: RunRow,
  retryId: string,
  process: CompiledProcess,
): Promise<void> {
  if (!answer) return;
  const answering = [...process.nodes.values()].filter((node) => node.definition.answers && !node.disabled);
  const ids = answering.map(({ id }) => id);
  const isCopiedAnswer = and(
    eq(steps.runId, retryId),
    inArray(steps.node, ids),
    eq(steps.status, 'succeeded'),
  );
  if ((await tx.$count(steps, isCopiedAnswer)) > 0)
    await tx.update(runs).set({ answer, output }).where(eq(runs.id, retryId));
}

/** Gives a retry all that need not be done again, so that the engine passes over it. */
export async function carryOver(
  tx: Queries,
  earlier: RunRow,
  retry: RunRow,
  process: CompiledProcess,
): Promise<void> {
  const plan = await planRetry(tx, earlier.id, process);
  await copySteps(tx, earlier.id, retry.id, plan);
  await copyLargeValues(tx, earlier.id, retry.id);
  const keptKeys = await keysToKeep(tx, earlier, process, plan);
  await tx.update(runs).set({ keptKeys }).where(eq(runs.id, retry.id));
  await rebuildVariables(tx, retry);
  await keepAnswer(tx, earlier, retry.id, process);
}
