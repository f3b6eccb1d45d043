import { v7 as uuidv7 } from 'uuid';
import { hashToken } from '@/domain/access/secrets/tokens';
import type { KeptKeys, Payload, RequestFacts } from '@/model/run';
import type { Caller } from '@/model/step';
import type { Published } from '../processes/queries';
import { admitSoon } from './admission';
import type { AutomationContext } from './context';
import { InlineRun, type Reply } from './inline-run';
import { leaseEnd, type RunRow } from './run-rows';
import { startSoon } from './wake';

export interface Trigger {
  /** The run's id, where that must be known before the run is stored. */
  id?: string;
  /** `webhook`, `manual` and so on. */
  type: string;
  input: Payload;
  request?: RequestFacts;
  /** A second trigger with this key gives the process's first run again, and starts nothing. */
  dedupeKey?: string | undefined;
  /** Its sender waits for an answer, and is better refused than kept waiting while the database is silent. */
  isAwaited?: true;
  caller?: Caller;
  repeatsRunId?: string;
  firstRunId?: string;
  keptKeys?: KeptKeys;
}

export interface Accepted {
  runId: string;
  /** Nothing was started: `runId` is an earlier run with the same de-duplication key. */
  isDuplicate?: true;
  /** Set where this process learns the reply without asking the database. */
  reply?: Promise<Reply | undefined>;
}

function mustBeHeld({ paused, process, processId }: Published, { caller }: Trigger): boolean {
  // A process that calls itself would otherwise wait for the very slot that it holds.
  if (caller?.processIds.includes(processId)) return false;
  return paused || process.file.settings?.maxConcurrentRuns !== undefined;
}

/** A run that is queued for Temporal. */
export function newRun(version: Published, trigger: Trigger): RunRow {
  const { id: versionId, organizationId, processId } = version;
  const held = mustBeHeld(version, trigger);
  return {
    id: trigger.id ?? uuidv7(),
    organizationId,
    processId,
    versionId,
    status: 'queued',
    mode: 'durable',
    triggerType: trigger.type,
    // Hashed, so that a key of any length or content fits the index.
    dedupeKey: trigger.dedupeKey === undefined ? null : hashToken(`${trigger.type} ${trigger.dedupeKey}`),
    input: trigger.input.value,
    files: trigger.input.files.length > 0 ? trigger.input.files : null,
    request: trigger.request ?? null,
    output: null,
    answer: null,
    error: null,
    caller: trigger.caller ?? null,
    repeatsRunId: trigger.repeatsRunId ?? null,
    isRetry: false,
    firstRunId: trigger.firstRunId ?? null,
    keptKeys: trigger.keptKeys ?? null,
    held,
    carrier: null,
    failureUnreported: false,
    counted: false,
    cancelRequested: false,
    restarted: false,
    checkAt: held ? null : leaseEnd(),
    createdAt: new Date(),
    finishedAt: null,
  };
}

/** Sets a committed, queued run going without waiting for that. If it fails, the worker makes it good. */
export function dispatchRun(
  context: AutomationContext,
  { id: runId, organizationId, processId, held }: RunRow,
): void {
  if (held) admitSoon(context, { organizationId, processId });
  else startSoon(context, { organizationId, runId });
}

/** Commits a run and leaves it to Temporal, whatever its process's mode. */
export async function queueRun(context: AutomationContext, run: RunRow): Promise<Accepted> {
  await context.load.requireBacklogRoom(run);
  context.load.addToBacklog(run);
  const runId = await context.intake.store(run);
  if (runId !== run.id) return { runId, isDuplicate: true };
  dispatchRun(context, run);
  return { runId };
}

async function beginRun(context: AutomationContext, version: Published, run: RunRow): Promise<Accepted> {
  const isDurable = version.process.mode === 'durable';
  if (run.held || (isDurable && context.loadLimits.inlineMs === 0)) return queueRun(context, run);
  // It may be handed off at any step, and by then it is too late to refuse it.
  if (isDurable) await context.load.requireBacklogRoom(run);

  const inline = context.inline.begin(
    context.load,
    run,
    version,
    (row) => new InlineRun(context, row, version),
  );
  if (!inline) return queueRun(context, run);
  const runId = await inline.accepted.promise;
  return runId === run.id ? { runId, reply: inline.reply.promise } : { runId, isDuplicate: true };
}

/** The one way in for every trigger. When it returns, the run is committed and its source can be acknowledged. */
export function acceptRun(
  context: AutomationContext,
  version: Published,
  trigger: Trigger,
): Promise<Accepted> {
  const run = newRun(version, trigger);
  const accepting = beginRun(context, version, run);
  return trigger.isAwaited ? context.intake.unlessSilent(run, accepting) : accepting;
}
