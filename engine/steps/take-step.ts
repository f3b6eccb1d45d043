import { DEFAULT_PORT } from '@/model/ports';
import { isFinished, type Payload } from '@/model/run';
import type { StepRecord } from '@/model/step';
import type { CompiledNode } from '../compile/compiled';
import type { StepOutcome, StepRequest } from '../flow/host';
import { attempt } from './attempt';
import { Interrupted } from './deadline';
import { afterFailure, bypassPortOf } from './failures';
import { joined, readDeliveries } from './inputs';
import type { Begun } from './journal';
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

  if (request.cancelled) {
    const step = { node: record.node, path: record.path };
    await run.runners
      .get(node.definition.type)
      ?.abandon?.({ services: run.services, step, attempt: Math.max(record.attempts, 1) });
    return finish({ status: 'cancelled', ports: [], output: null });
  }
  if (record.wakeAt !== null && record.wakeAt > now) return outcomeOf(record);
  if (record.output) return finish({ status: 'succeeded' });
  if (node.definition.nature === 'trigger') return passOn(run.facts.input, DEFAULT_PORT);

  const deliveries = await readDeliveries(run, request);
  if (node.disabled) return passOn(joined(deliveries), bypassPortOf(node));
  if (record.interruptions >= MOST_INTERRUPTIONS) {
    const message = `The worker stopped ${MOST_INTERRUPTIONS} times during this step, so it is not tried again.`;
    return finish(afterFailure(node, { message, node: node.id, code: 'INTERRUPTED' }, joined(deliveries)));
  }

  if (node.definition.nature === 'effect') {
    const turn = run.services.holdUps?.turnOf(run.facts.organizationId, node, interruption);
    await turn?.catch(() => Promise.reject(new Interrupted()));
  }
  const { record: begun, cancelRequested } = await begin(run, node, record, stored);
  if (isFinished(begun.status)) return outcomeOf(begun);
  if (cancelRequested && !request.cleaningUp) return finish({ status: 'cancelled', ports: [], output: null });
  const given = { run, node, request, begun, deliveries, interruption };
  const first = await attempt(given);
  const written = await journal.write(first.record, first.held);
  if (!isPending(written)) return outcomeOf(written);

  // What it waits for may have happened just before it was stored as waiting, with no step there to wake.
  const second = await attempt(given);
  return outcomeOf(isPending(second.record) ? written : await journal.write(second.record));
}

function isPending({ status, output, error }: StepRecord): boolean {
  return status === 'waiting' && !output && !error;
}

/** An effect is marked as running first, so that people see it and a crash during it is counted. */
async function begin(
  run: RunContext,
  node: CompiledNode,
  record: StepRecord,
  stored: StepRecord | undefined,
): Promise<Begun> {
  const begun: StepRecord = { ...record, status: 'running', error: null, wakeAt: null };
  if (stored?.status === 'running') begun.interruptions += 1;
  else if (!isPending(record)) begun.attempts += 1;
  return node.definition.nature === 'effect'
    ? run.journal.begin(begun)
    : { record: begun, cancelRequested: false };
}
