import type { runs } from '@/db/schema/runs';
import type { RunResult } from '@/engine/steps/results';
import type { Answer, RunFacts } from '@/model/run';
import type { Version } from '../processes/version-cache';

export type RunRow = typeof runs.$inferSelect;

export type EndedRun = Pick<
  RunRow,
  'id' | 'organizationId' | 'processId' | 'versionId' | 'caller' | 'mode' | 'createdAt'
>;

export type CallingRun = Pick<
  RunRow,
  'id' | 'organizationId' | 'processId' | 'caller' | 'mode' | 'firstRunId' | 'keptKeys'
>;

/** How long a run may go unheard of before recovery makes sure that something is driving it. */
export const LEASE_MS = 10_000;

/** An express run begins no effect on older news of its row than this, so a cancellation holds after that long. */
export const NEWS_MAX_AGE_MS = 2_000;

export function leaseEnd(): Date {
  return new Date(Date.now() + LEASE_MS);
}

export function factsOf(run: RunRow, { process }: Version): RunFacts {
  const { id, organizationId, processId, triggerType, request, keptKeys, restarted } = run;
  const input = { value: run.input, files: run.files ?? [] };
  return {
    id,
    organizationId,
    processId,
    processName: process.file.name,
    triggerType,
    startedAt: run.createdAt.getTime(),
    input,
    request,
    keptKeys,
    restarted,
  };
}

export function answerColumns({ body, ...answer }: Answer): Pick<RunRow, 'output' | 'answer'> {
  return { output: body, answer };
}

export function finishedWith(
  result: RunResult,
): Pick<
  RunRow,
  'status' | 'output' | 'answer' | 'error' | 'failureUnreported' | 'carrier' | 'checkAt' | 'finishedAt'
> {
  const { status, output, answer, error } = result;
  return {
    status,
    ...(answer ? answerColumns(answer) : { output, answer }),
    error,
    failureUnreported: status === 'failed',
    carrier: null,
    checkAt: null,
    finishedAt: new Date(),
  };
}
