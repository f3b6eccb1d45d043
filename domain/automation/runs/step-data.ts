import { sql } from 'drizzle-orm';
import { steps } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import { joined, readDeliveries, stepOf } from '@/engine/steps/inputs';
import { nodeOf, type RunContext } from '@/engine/steps/run-context';
import { readJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';
import type { StepRecord } from '@/model/step';
import type { AutomationContext } from './context';
import { loadRun } from './durable';
import { referredId } from './large-values/packer';
import { readValues } from './large-values/table';
import { readRemovals } from './removed';
import type { Step } from './step-queries';
import { parsePath } from './step-rows';

export interface StepValue {
  key: string;
  value: Json;
}

export function keyOfStep({ runId, node, path }: Pick<Step, 'runId' | 'node' | 'path'>): string {
  return `${runId} ${node} ${path}`;
}

/** `read` gets one run's steps at a time, and gives a value for each. */
async function readByRun(
  context: AutomationContext,
  actor: Actor,
  keys: readonly string[],
  read: (run: RunContext, records: StepRecord[]) => Promise<Json[]>,
): Promise<StepValue[]> {
  const values: StepValue[] = [];
  const wanted = keys.map((key) => key.split(' '));
  const byRun = Map.groupBy(wanted, ([runId = '']) => runId);
  // This process may still have in its caches what retention has removed.
  for (const { runId, dataRemovedAt } of await readRemovals(context, actor, [...byRun.keys()]))
    if (dataRemovedAt) byRun.delete(runId);
  for (const [runId, own] of byRun) {
    const run = await loadRun(context, { organizationId: actor.organizationId, runId });
    const stored = await run.journal.readMany(
      own.map(([, node = '', path = '']) => ({ node, path: parsePath(path) })),
    );
    const records = stored.filter((record) => record !== undefined);
    const found = await read(run, records);
    values.push(
      ...records.map(({ node, path }, index) => ({
        key: keyOfStep({ runId, node, path: path.join('.') }),
        value: found[index] ?? null,
      })),
    );
  }
  return values;
}

export function readStepOutputs(
  context: AutomationContext,
  actor: Actor,
  keys: readonly string[],
): Promise<StepValue[]> {
  return readByRun(context, actor, keys, async (_run, records) =>
    records.map(({ finishedAt, output }) => (finishedAt && output ? output.value : null)),
  );
}

/** Inputs are not stored a second time: a step names its sources, and their outputs are its input. */
export function readStepInputs(
  context: AutomationContext,
  actor: Actor,
  keys: readonly string[],
): Promise<StepValue[]> {
  return readByRun(context, actor, keys, async (run, records) => {
    // One read of all the senders leaves them in the journal's cache.
    await run.journal.readMany(
      records.flatMap(({ sources, path }) => sources.map(({ from }) => stepOf(nodeOf(run, from), path))),
    );
    const inputs: Json[] = [];
    for (const record of records) {
      inputs.push(
        (record.sources.length === 0 ? run.facts.input : joined(await readDeliveries(run, record))).value,
      );
    }
    return inputs;
  });
}

export async function readStepRequests(
  { db, caches }: AutomationContext,
  { organizationId }: Actor,
  keys: readonly string[],
): Promise<StepValue[]> {
  const { runId, node, path, request } = steps;
  const wanted = keys.map((key) => sql`${key.split(' ')}`);
  const rows = await db.tenant(organizationId, (tx) =>
    tx
      .select({ runId, node, path, request })
      .from(steps)
      .where(sql`(${runId}, ${node}, ${path}) in ${wanted}`),
  );
  const values: StepValue[] = [];
  for (const [id, own] of Map.groupBy(rows, (row) => row.runId)) {
    const largeIds = own.flatMap((row) => referredId(row.request) ?? []);
    const large = await readValues(db, caches.largeValues, { organizationId, runId: id }, largeIds);
    for (const row of own) {
      const value = large.get(referredId(row.request) ?? '')?.parsed ?? readJson(row.request ?? 'null');
      values.push({ key: keyOfStep(row), value: value as Json });
    }
  }
  return values;
}
