import { DEFAULT_PORT } from '@/model/ports';
import { isFinished, type Payload } from '@/model/run';
import type { StepRecord } from '@/model/step';
import type { CompiledNode } from '../compile/compiled';
import type { StepOutcome, StepRequest } from '../flow/host';
import { attempt } from './attempt';
import { afterFailure, bypassPortOf } from './failures';
import { joined, readDeliveries } from './inputs';
import { outcomeOf } from './outcomes';
import { nodeOf, type RunContext } from './run-context';

// A step that is in flight at this many crashes is taken to be their cause.
const MOST_INTERRUPTIONS = 10;

function newRecord({ node, path, sources, cause, spentMs }: StepRequest, now: number): StepRecord {
  return {
    node,
    path,
    status: 'running',
    attempts: 0,
    interruptions: 0,
    sources,
    cause,
    ports: [],
    output: null,
    alsoSends: null,
    error: null,
    details: null,
    logs: [],
    answer: null,
    assigns: null,
    wakeAt: null,
    progress: null,
    spentMs,
    startedAt: now,
    finishedAt: null,
  };
}

/**
 * Takes a step as far as it can go now, from whatever is stored of it. A finished step is only reported,
 * which is what makes every call safe to repeat.
 */
export async function takeStep(
  run: RunContext,
  request: StepRequest,
  interruption?: AbortSignal,
): Promise<StepOutcome> {
  const { journal } = run;
  const node = nodeOf(run, request.node);
  const stored = await journal.read(request);
  if (stored && (isFinished(stored.status) || node.definition.owns)) return outcomeOf(stored);

  const now = run.now();
  const record = stored ?? newRecord(request, now);
  const finish = async (changes: Partial<StepRecord>): Promise<StepOutcome> =>
    outcomeOf(await journal.write({ ...record, finishedAt: now, ...changes }));
  const passOn = (output: Payload, port: string): Promise<StepOutcome> =>
    finish({ status: 'succeeded', output, ports: [port] });

  if (request.cancelled) return finish({ status: 'cancelled', ports: [], output: null });
  if (record.wakeAt !== null && record.wakeAt > now) return outcomeOf(record);
  if (record.output) return finish({ status: 'succeeded' });
  if (node.definition.nature === 'trigger') return passOn(run.facts.input, DEFAULT_PORT);

  const deliveries = await readDeliveries(run, request);
  if (node.disabled) return passOn(joined(deliveries), bypassPortOf(node));
  if (record.interruptions >= MOST_INTERRUPTIONS) {
    const message = `The worker stopped ${MOST_INTERRUPTIONS} times during this step, so it is not tried again.`;
    return finish(afterFailure(node, { message, node: node.id, code: 'INTERRUPTED' }, joined(deliveries)));
  }

  const begun = await begin(run, node, record, stored?.status === 'running');
  if (isFinished(begun.status)) return outcomeOf(begun);
  const attempted = await attempt({ run, node, request, begun, deliveries, interruption });
  return outcomeOf(await journal.write(attempted.record, attempted.held));
}

/** An effect is marked as running first, so that people see it and a crash during it is counted. */
async function begin(
  run: RunContext,
  node: CompiledNode,
  record: StepRecord,
  wasInterrupted: boolean,
): Promise<StepRecord> {
  const counts = wasInterrupted
    ? { interruptions: record.interruptions + 1 }
    : { attempts: record.attempts + 1 };
  const begun: StepRecord = { ...record, ...counts, status: 'running', error: null, wakeAt: null };
  return node.definition.nature === 'effect' ? run.journal.write(begun) : begun;
}
