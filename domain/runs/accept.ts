import { v7 as uuidv7 } from 'uuid';
import type { Answer, Failure, KeptKeys, Payload, RequestFacts, RunStatus } from '@/model/run';
import type { Caller } from '@/model/step';
import { hashToken } from '../identity/tokens';
import type { Platform } from '../platform';
import type { Published } from '../processes/queries';
import { admitSoon } from './admission';
import { runInMemory } from './express';
import { finishedWith, leaseEnd, type RunRow } from './run-rows';

export interface Trigger {
  /** `webhook`, `manual` and so on. */
  type: string;
  input: Payload;
  request?: RequestFacts;
  /** A second trigger with this key gives the process's first run again, and starts nothing. */
  dedupeKey?: string | undefined;
  caller?: Caller;
  repeatsRunId?: string;
  firstRunId?: string;
  keptKeys?: KeptKeys;
}

/** As much of a run as a caller who waits for its answer is told. */
export interface Reply {
  status: RunStatus;
  answer: Answer | null;
  error: Failure | null;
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
    id: uuidv7(),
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
    failureUnreported: false,
    counted: false,
    cancelRequested: false,
    checkAt: held ? null : leaseEnd(),
    createdAt: new Date(),
    finishedAt: null,
  };
}

/** Sets a committed, queued run going without waiting for that. If it fails, the worker makes it good. */
export function dispatchRun(
  platform: Platform,
  { id: runId, organizationId, processId, held }: RunRow,
): void {
  if (held) admitSoon(platform, { organizationId, processId });
  else {
    platform.driver
      .start({ organizationId, runId })
      .catch((error: unknown) => platform.log.debug({ err: error, runId }, 'The run stays queued for now.'));
  }
}

/** Commits a run and leaves it to Temporal, whatever its process's mode. */
export async function queueRun(platform: Platform, run: RunRow): Promise<Accepted> {
  await platform.load.admitToBacklog(run);
  const runId = await platform.intake.store(run);
  if (runId !== run.id) return { runId, isDuplicate: true };
  dispatchRun(platform, run);
  return { runId };
}

/** The one way in for every trigger. When it returns, the run is committed and its source can be acknowledged. */
export async function acceptRun(platform: Platform, version: Published, trigger: Trigger): Promise<Accepted> {
  const { intake, express } = platform;
  const queued = newRun(version, trigger);
  if (queued.held || version.process.mode === 'durable') return queueRun(platform, queued);

  const run: RunRow = { ...queued, status: 'running', mode: 'express' };
  // Nobody can tell that a pure run came before its commit, so it needs only one.
  if (version.process.mode === 'pure') {
    const { result, steps } = await runInMemory(platform, run, version);
    const runId = await intake.store({ ...run, ...finishedWith(result) }, steps);
    if (runId !== run.id) return { runId, isDuplicate: true };
    platform.runLog.ended(run, result);
    return { runId, reply: Promise.resolve(result) };
  }

  if (!platform.load.hasRoomFor(run)) return queueRun(platform, queued);
  const runId = await intake.store(run);
  if (runId !== run.id) return { runId, isDuplicate: true };
  const answered = express.carry(platform, run, version);
  return {
    runId,
    reply: answered.then((answer) => (answer ? { status: 'running', answer, error: null } : undefined)),
  };
}
