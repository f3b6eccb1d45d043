import { createEvaluator } from '@/expression/evaluator';
import type { Scope } from '@/expression/scope';
import { HostFault, Refusal, StepError } from '@/model/errors';
import type { BuiltRequest, NodeRunner, RunnerContext, RunnerResult } from '@/model/node-runner';
import { DEFAULT_PORT } from '@/model/ports';
import type { Failure, Payload } from '@/model/run';
import { keyOwnerOf, type StepRecord } from '@/model/step';
import type { CompiledNode } from '../compile/graph/compiled';
import { retryDelayMs } from '../compile/graph/policy';
import type { StepRequest } from '../flow/host';
import { Deadline, Interrupted } from './deadline';
import { afterFailure, failureOf, TIMEOUT } from './failures';
import { evaluateOffloaded, runOffloaded, TooHeavy, watchFor } from './heavy-steps';
import type { Delivery } from './inputs';
import { unanswered } from './interruptions';
import { stepKeyOf } from './load-scope';
import { offTheClock } from './off-the-clock';
import { checkOutputSize } from './output-limit';
import type { RunContext } from './run-context';
import { SentEffects } from './sent-effects';
import { StepSecrets } from './step-secrets';

const MAX_LOG_LINES = 200;
const MAX_LOG_LINE_LENGTH = 10_000;
const MAX_RETRY_AFTER_MS = 3_600_000;

export interface Attempt {
  run: RunContext;
  node: CompiledNode;
  request: StepRequest;
  /** The record as it stands while the attempt runs. */
  begun: StepRecord;
  deliveries: Delivery[];
  /** The deliveries as one value. */
  input: Payload;
  scope: Scope;
  interruption: AbortSignal | undefined;
  /** Of a node that reaches out. */
  built?: BuiltRequest | undefined;
}

export interface Attempted {
  record: StepRecord;
  bodyInput?: Payload;
}

/** What one call of a runner is given, and what it leaves behind. */
interface Call {
  runner: NodeRunner;
  context: RunnerContext<unknown>;
  deadline: Deadline;
  secrets: StepSecrets;
  /** Undefined where the step may be repeated whatever it has sent. */
  sent: SentEffects | undefined;
  record: StepRecord;
}

function prepare({ run, node, request, begun, deliveries, input, scope, interruption }: Attempt): Call {
  const runner = run.runners.get(node.definition.type);
  if (!runner) throw new Error(`No runner is registered for "${node.definition.type}".`);
  const deadline = new Deadline(run, node, request, interruption);
  const record = { ...begun, logs: [...begun.logs] };
  const secrets = new StepSecrets();
  const sent = node.mayRepeat ? undefined : new SentEffects(deadline);
  const services = node.definition.nature === 'effect' ? offTheClock(run.services, deadline) : run.services;
  const context: RunnerContext<unknown> = {
    config: node.config,
    input: input.value,
    files: input.files,
    deliveries,
    evaluate: createEvaluator(scope, node.definition.nature === 'pure' ? watchFor(run, node) : undefined),
    organizationId: run.facts.organizationId,
    step: { node: request.node, path: request.path },
    attempt: record.attempts,
    isRepeat: record.attempts > 1 || keyOwnerOf(run.facts, request) !== run.facts.id,
    stepKey: stepKeyOf(run.facts, request),
    // Not a getter: V8 keeps those of a literal among its old objects, and through them the whole run.
    signal: deadline.signal,
    markSent: () => sent?.mark(),
    services: secrets.watching(sent ? { ...services, network: sent.watching(services.network) } : services),
    now: run.now,
    log(level, text) {
      if (record.logs.length >= MAX_LOG_LINES) return;
      record.logs.push({
        at: run.now(),
        level,
        message: secrets.message(text.slice(0, MAX_LOG_LINE_LENGTH)),
      });
    },
  };
  return { runner, context, deadline, secrets, sent, record };
}

function accept({ run, node, input }: Attempt, { record, secrets }: Call, result: RunnerResult): Attempted {
  const values = [
    result.output,
    result.answer?.body,
    result.assigns?.value,
    ...Object.values(result.alsoSends ?? {}),
  ];
  if (!node.definition.owns) for (const value of values) checkOutputSize(value, input.value);
  const cleaned = secrets.result(result, (message) =>
    record.logs.push({ at: run.now(), level: 'warn', message }),
  );
  return succeeded(record, node, cleaned, input, run.now());
}

/** Runs the first half of a node that reaches out. If that fails, so has the attempt, and nothing has gone out. */
export async function buildRequest(given: Attempt, isHeavy = false): Promise<Attempt | Attempted> {
  const { run, node, scope } = given;
  const runner = run.runners.get(node.definition.type);
  if (!runner || !('buildRequest' in runner)) return given;
  const call = prepare(given);
  const { context, deadline, record } = call;
  const { config, input, files, stepKey, log } = context;
  const services = { files: { find: (wanted: string) => context.services.files.find(wanted) } };
  try {
    const evaluate = isHeavy
      ? await evaluateOffloaded(given, context)
      : createEvaluator(scope, watchFor(run, node));
    const built = await deadline.enforce(() =>
      runner.buildRequest({ config, input, files, evaluate, stepKey, log, services }),
    );
    record.spentMs += deadline.spentMs;
    return { ...given, begun: record, built };
  } catch (error) {
    return error instanceof TooHeavy ? buildRequest(given, true) : failed(given, call, error);
  }
}

/** Calls a node's runner once, and says what to store. Only the journal's own faults are thrown. */
export async function attempt(given: Attempt, isHeavy = false): Promise<Attempted> {
  const { built } = given;
  const call = prepare(given);
  const { runner, context, deadline, record } = call;
  try {
    const result = await (isHeavy
      ? runOffloaded(given, context)
      : deadline.enforce(() =>
          'run' in runner ? runner.run(context) : (built as BuiltRequest).send(context),
        ));
    if ('lookAgainAt' in result)
      return { record: { ...record, status: 'waiting', wakeAt: result.lookAgainAt } };
    const accepted = accept(given, call, result);
    accepted.record.spentMs += deadline.spentMs;
    return accepted;
  } catch (error) {
    return error instanceof TooHeavy ? attempt(given, true) : failed(given, call, error);
  }
}

/** The error as its step shows it. One that was not written for users goes to the server's log. */
function shown({ run, node }: Attempt, { context, secrets }: Call, error: unknown): Failure {
  const failure = failureOf(error, node.id);
  const message = secrets.message(failure.message);
  const { reportFault } = run.services;
  if (error instanceof StepError || error instanceof Refusal || !reportFault) return { ...failure, message };
  reportFault(error instanceof Error ? secrets.message(error.stack ?? '') : message, context.step);
  return { ...failure, message: "Millrace met a fault of its own. The server's log has the details." };
}

async function failed(given: Attempt, call: Call, error: unknown): Promise<Attempted> {
  if (error instanceof Interrupted || error instanceof HostFault) throw error;
  const { run, node, input } = given;
  const { context, deadline, secrets, sent, record } = call;
  record.spentMs += deadline.spentMs;
  const failure = shown(given, call, error);
  const details = secrets.message((error instanceof StepError && error.options.details) || null);
  const forGood = (last: Failure): Attempted => ({
    record: { ...record, details, ...afterFailure(node, last, input), finishedAt: run.now() },
  });

  const effect = sent?.effectDespite(error);
  if (effect === 'partial') return forGood(failure);
  if (effect === 'unknown') {
    const cause = failure.message.replace(/[.!]?$/, '.');
    const found = await inquire({ ...given, begun: record }, cause);
    if (typeof found === 'object') return found;
    if (found === 'unknown') return forGood(unanswered(node, failure, cause));
  }
  // A crash is no fault of the step's, and costs it none of its attempts.
  const delayMs = delayBeforeRetry(node, error, record.attempts - record.interruptions);
  if (delayMs === undefined) return forGood(failure);
  context.log(
    'warn',
    `Attempt ${record.attempts} failed, and the next is in ${delayMs} ms: ${failure.message}`,
  );
  return { record: { ...record, details, status: 'waiting', error: failure, wakeAt: run.now() + delayMs } };
}

/** Asks the other side what came of an attempt that was cut off, where the node's runner has a way to. `cause` is a sentence. */
export async function inquire(given: Attempt, cause: string): Promise<Attempted | 'not done' | 'unknown'> {
  const call = prepare(given);
  const { runner, context, deadline } = call;
  const { findOutcome } = runner;
  if (!findOutcome || given.node.policy.onInterruption) return 'unknown';
  try {
    const found = await deadline.enforce(() => findOutcome(context));
    if (typeof found === 'string') return found;
    context.log('warn', `${cause} The other side says that it had its effect, so it was not repeated.`);
    return accept(given, call, found);
  } catch (error) {
    if (error instanceof Interrupted || error instanceof HostFault) throw error;
    return 'unknown';
  }
}

function succeeded(
  begun: StepRecord,
  node: CompiledNode,
  result: RunnerResult,
  input: Payload,
  now: number,
): Attempted {
  const { output: value, files = input.files, port = DEFAULT_PORT, notBefore = now } = result;
  const { alsoSends = null, details = null, answer = null, assigns = null } = result;
  if (node.definition.owns) {
    const progress =
      node.definition.owns === 'loop' && Array.isArray(value)
        ? { total: value.length, next: 0, open: [] }
        : null;
    return { record: { ...begun, progress }, bodyInput: { value, files } };
  }
  const ports = [...(port === null ? [] : [port]), ...Object.keys(alsoSends ?? {})];
  const record = {
    ...begun,
    output: port === null ? null : { value, files },
    ports,
    alsoSends,
    details,
    answer,
    assigns,
  };
  if (notBefore > now) return { record: { ...record, status: 'waiting', wakeAt: Math.ceil(notBefore) } };
  return { record: { ...record, status: 'succeeded', finishedAt: now } };
}

function delayBeforeRetry({ policy }: CompiledNode, error: unknown, attempts: number): number | undefined {
  if (!(error instanceof StepError) || attempts >= policy.retry.maxAttempts) return undefined;
  const { retryable = false, retryAfterMs = 0 } = error.options;
  const mayRetry = error.code === TIMEOUT ? policy.retryOnTimeout : policy.retryOnFailure && retryable;
  if (!mayRetry || retryAfterMs > MAX_RETRY_AFTER_MS) return undefined;
  return Math.max(retryDelayMs(policy.retry, attempts, Math.random()), retryAfterMs);
}
