import { v7 as uuidv7 } from 'uuid';
import type { Answer, Failure, Payload, RequestFacts, RunStatus } from '@/model/run';
import { hashToken } from '../identity/tokens';
import type { Platform } from '../platform';
import type { Version } from '../processes/version-cache';
import { runInMemory } from './express';
import { finishedWith, leaseEnd, type RunRow } from './run-rows';

export interface Trigger {
  /** `webhook`, `manual` and so on. */
  type: string;
  input: Payload;
  request?: RequestFacts;
  /** A second trigger with this key gives the process's first run again, and starts nothing. */
  dedupeKey?: string | undefined;
}

/** As much of a run as a caller who waits for its answer is told. */
export interface Reply {
  status: RunStatus;
  answer: Answer | null;
  error: Failure | null;
}

export interface Accepted {
  runId: string;
  /** Set where this process learns the reply without asking the database. */
  reply?: Promise<Reply | undefined>;
}

function newRun({ id: versionId, organizationId, processId, process }: Version, trigger: Trigger): RunRow {
  const isDurable = process.mode === 'durable';
  return {
    id: uuidv7(),
    organizationId,
    processId,
    versionId,
    status: isDurable ? 'queued' : 'running',
    mode: isDurable ? 'durable' : 'express',
    triggerType: trigger.type,
    // Hashed, so that a key of any length or content fits the index.
    dedupeKey: trigger.dedupeKey === undefined ? null : hashToken(`${trigger.type} ${trigger.dedupeKey}`),
    input: trigger.input.value,
    files: trigger.input.files.length > 0 ? trigger.input.files : null,
    request: trigger.request ?? null,
    output: null,
    answer: null,
    error: null,
    cancelRequested: false,
    checkAt: leaseEnd(),
    createdAt: new Date(),
    finishedAt: null,
  };
}

/** The one way in for every trigger. When it returns, the run is committed and its source can be acknowledged. */
export async function acceptRun(platform: Platform, version: Version, trigger: Trigger): Promise<Accepted> {
  const { intake, express, driver, log } = platform;
  const run = newRun(version, trigger);

  // Nobody can tell that a pure run came before its commit, so it needs only one.
  if (version.process.mode === 'pure') {
    const { result, steps } = await runInMemory(platform, run, version);
    const runId = await intake.store({ ...run, ...finishedWith(result) }, steps);
    return runId === run.id ? { runId, reply: Promise.resolve(result) } : { runId };
  }

  const runId = await intake.store(run);
  if (runId !== run.id) return { runId };
  if (version.process.mode === 'express') {
    const answered = express.carry(platform, run, version);
    return {
      runId,
      reply: answered.then((answer) => (answer ? { status: 'running', answer, error: null } : undefined)),
    };
  }
  driver
    .start({ organizationId: run.organizationId, runId })
    .catch((error: unknown) =>
      log.debug({ err: error, runId }, 'The run is queued until Temporal takes it.'),
    );
  return { runId };
}
