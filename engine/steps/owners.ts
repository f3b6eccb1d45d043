import { isLargerThan } from '@/lib/json-text';
import { LIMITS } from '@/model/limits';
import { outputTooLarge } from '@/model/output-limit';
import { DONE_PORT } from '@/model/ports';
import { type Failure, isFinished, type Payload } from '@/model/run';
import type { LoopProgress, StepRecord, StepRef } from '@/model/step';
import type { CompiledNode } from '../compile/graph/compiled';
import type { OwnerEnding, Settled } from '../flow/host';
import { afterFailure, failureOf } from './failures';
import { joined, readDeliveries } from './inputs';
import { settledOf } from './outcomes';
import { readBodyResult, readBranchResults, readPassResults } from './results';
import { nodeOf, type RunContext } from './run-context';

async function readStored({ journal }: RunContext, step: StepRef): Promise<StepRecord> {
  const record = await journal.read(step);
  if (!record) throw new Error(`The step of "${step.node}" is not stored.`);
  return record;
}

function readOwnerResult(
  run: RunContext,
  node: CompiledNode,
  record: StepRecord,
  caught: boolean,
): Promise<Payload> {
  const { bodies, definition } = node;
  const { path, progress } = record;
  if (definition.owns === 'loop') return readPassResults(run, bodies[0], path, progress?.total ?? 0);
  if (definition.owns === 'parallel') return readBranchResults(run, bodies, path);
  const decisive = bodies.find(({ port }) => port === (caught ? 'catch' : 'try'));
  return readBodyResult(run, decisive, path);
}

async function changesOnClosing(
  run: RunContext,
  record: StepRecord,
  closing: OwnerEnding,
): Promise<Partial<StepRecord>> {
  const { ending, caught = false } = closing;
  const node = nodeOf(run, record.node);
  const fail = async (error: Failure): Promise<Partial<StepRecord>> =>
    afterFailure(node, error, joined(await readDeliveries(run, record)));

  if (ending.state === 'cancelled') return { status: 'cancelled' };
  if (ending.state === 'failed') return fail((await readStored(run, ending.step)).error as Failure);
  const output = await readOwnerResult(run, node, record, caught);
  const gathers = node.definition.owns !== 'try';
  if (gathers && isLargerThan(output.value, LIMITS.stepOutputBytes))
    return fail(failureOf(outputTooLarge(), node.id));
  return { status: 'succeeded', output, ports: [DONE_PORT] };
}

export async function closeOwner(run: RunContext, step: StepRef, closing: OwnerEnding): Promise<Settled> {
  const record = await readStored(run, step);
  if (isFinished(record.status)) return settledOf(record);
  const changes = await changesOnClosing(run, record, closing);
  return settledOf(
    await run.journal.write({
      ...record,
      ...changes,
      spentMs: closing.ending.spentMs,
      finishedAt: run.now(),
    }),
  );
}

export async function saveLoopProgress(
  run: RunContext,
  step: StepRef,
  progress: LoopProgress,
  spentMs: number,
): Promise<void> {
  await run.journal.write({ ...(await readStored(run, step)), progress, spentMs });
}
