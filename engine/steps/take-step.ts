import { DEFAULT_PORT } from '@/model/ports';
import { isFinished, type Payload } from '@/model/run';
import type { StepRecord } from '@/model/step';
import type { StepOutcome, StepRequest } from '../flow/host';
import { type Attempt, attempt, buildRequest, inquire } from './attempt';
import { Interrupted } from './deadline';
import { afterFailure, bypassPortOf } from './failures';
import { joined, readDeliveries } from './inputs';
import {
  afterRestart,
  CANCELLED,
  CRASHED,
  forAnotherAttempt,
  tooManyInterruptions,
  unknownOutcome,
} from './interruptions';
import type { Begun } from './journal';
import { loadScope } from './load-scope';
import { outcomeOf } from './outcomes';
import { nodeOf, type RunContext } from './run-context';
import { withoutApprovalLinks } from './step-secrets';

// A run is often cancelled because the other side hangs.
const CANCEL_INQUIRY_TIMEOUT_MS = 5_000;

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

  const wasInFlight = stored?.status === 'running';
  const isInDoubt = wasInFlight && !node.mayRepeat;
  const abandon = async (): Promise<void> =>
    run.runners
      .get(node.definition.type)
      ?.abandon?.({ services: run.services, step: { node: record.node, path: record.path } });
  const cancel = async (error = record.error): Promise<StepOutcome> => {
    await abandon();
    return finish({ status: 'cancelled', ports: [], output: null, error });
  };

  if (request.cancelled && !isInDoubt) return cancel();
  if (record.wakeAt !== null && record.wakeAt > now) return outcomeOf(record);
  if (record.output) return finish({ status: 'succeeded' });
  if (node.definition.nature === 'trigger') return passOn(run.facts.input, DEFAULT_PORT);

  const deliveries = await readDeliveries(run, request);
  const input = joined(deliveries);
  if (node.disabled) return passOn(input, bypassPortOf(node));
  // Before the step is begun, so that an outage here cannot leave it looking as if it had been in flight.
  const scope = await loadScope(run, node, request, input.value);
  const step = { run, node, request, deliveries, input, scope, interruption };

  if (request.cancelled) {
    const briefly = { ...step, begun: record, interruption: AbortSignal.timeout(CANCEL_INQUIRY_TIMEOUT_MS) };
    const found = await inquire(briefly, CANCELLED).catch(() => 'unknown' as const);
    if (typeof found === 'object') return outcomeOf(await journal.write(found.record));
    return cancel(found === 'unknown' ? unknownOutcome(node, CANCELLED) : null);
  }
  if (wasInFlight) {
    const interruptions = record.interruptions + 1;
    const found = isInDoubt ? await inquire({ ...step, begun: record }, CRASHED) : 'not done';
    if (typeof found === 'object') return outcomeOf(await journal.write({ ...found.record, interruptions }));
    const failure = found === 'unknown' ? unknownOutcome(node, CRASHED) : tooManyInterruptions(record);
    if (failure) {
      await abandon();
      return finish({ ...afterFailure(node, failure, input), interruptions });
    }
  }

  const mayBeLost = !stored && run.facts.restarted && node.definition.nature === 'effect';
  const known = mayBeLost ? afterRestart(record, now) : record;
  const ready = await buildRequest({
    ...step,
    begun: asBegun(wasInFlight ? forAnotherAttempt(node, known, now) : known),
  });
  if ('record' in ready) return outcomeOf(await journal.write(ready.record));
  const { record: begun, cancelRequested } = await begin(ready);
  if (isFinished(begun.status)) return outcomeOf(begun);
  if (cancelRequested && !request.cleaningUp) return finish({ status: 'cancelled', ports: [], output: null });
  if (interruption?.aborted) {
    // Nothing has gone out, which whoever takes the step next must be able to tell.
    await journal.write({ ...begun, status: 'waiting' });
    throw new Interrupted();
  }
  const given = { ...ready, begun };
  const first = await attempt(given);
  const written = await journal.write(first.record, first.bodyInput);
  if (!isPending(written)) return outcomeOf(written);

  // What it waits for may have happened just before it was stored as waiting, with no step there to wake.
  const second = await attempt(given);
  return outcomeOf(isPending(second.record) ? written : await journal.write(second.record));
}

function isPending({ status, output, error }: StepRecord): boolean {
  return status === 'waiting' && !output && !error;
}

function asBegun(record: StepRecord): StepRecord {
  const attempts = record.attempts + (isPending(record) ? 0 : 1);
  return { ...record, status: 'running', error: null, wakeAt: null, attempts };
}

/** An effect is stored as running first, with its request, so that people see it and a crash during it is known of. */
async function begin({ run, node, scope, begun, built }: Attempt): Promise<Begun> {
  return node.definition.nature === 'effect'
    ? run.journal.begin(begun, built && withoutApprovalLinks(built.recorded, scope))
    : { record: begun, cancelRequested: false };
}
