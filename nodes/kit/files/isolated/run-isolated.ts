import { fork } from 'node:child_process';
import { findPackageJSON } from 'node:module';
import { pathToFileURL } from 'node:url';
import { CallProcess, DETACHED } from '@/lib/child-processes/call-process';
import { lowerPriority } from '@/lib/child-processes/low-priority';
import { StepError } from '@/model/errors';
import { megabytes } from '@/model/limits';
import { FILE_TOO_LARGE, unreadable } from '@/model/run-files';
import { type CallReply, type CallRequest, FileFault } from './protocol';

export interface Call<Work extends (input: never) => unknown> {
  /** From the project's root. */
  module: string;
  input: Parameters<Work>[0];
  /** Failures are reported under this name. */
  fileName: string;
  memoryBytes: number;
  signal: AbortSignal;
}

// Searched for, because this file also runs bundled, from another depth.
function inProject(path: string): URL {
  return new URL(path, pathToFileURL(findPackageJSON(import.meta.url) ?? 'package.json'));
}

function replyTo(request: CallRequest, signal: AbortSignal): Promise<CallReply> {
  signal.throwIfAborted();
  const child = fork(inProject('nodes/kit/files/isolated/host.ts'), {
    ...DETACHED,
    env: {} as NodeJS.ProcessEnv,
    execArgv: ['--import', inProject('nodes/kit/files/isolated/strip-types.mjs').href],
    serialization: 'advanced',
  });
  lowerPriority(child);
  const host = new CallProcess<CallRequest, CallReply>(child, (cause) => ({
    crash: `Its process ended with ${cause}.`,
  }));
  return host.run(request, signal).finally(() => host.stop());
}

/**
 * Works on a file in a process of its own, which has no settings or secrets. However the file is made, it can
 * neither stall the worker nor use up its memory, and it stops the moment that the signal aborts.
 */
export async function runIsolated<Work extends (input: never) => unknown>({
  module,
  input,
  fileName,
  memoryBytes,
  signal,
}: Call<Work>): Promise<Awaited<ReturnType<Work>>> {
  const reply = await replyTo({ module: inProject(module).href, input, memoryBytes }, signal);
  if ('result' in reply) return reply.result as Awaited<ReturnType<Work>>;
  if ('fault' in reply) throw unreadable(fileName, reply.fault);
  if ('crash' in reply)
    throw new StepError('UNEXPECTED', `Work on the file "${fileName}" broke off. ${reply.crash}`, {
      retryable: true,
    });
  throw new StepError(
    FILE_TOO_LARGE,
    `The file "${fileName}" needs more memory than the limit of ${megabytes(memoryBytes)}.`,
  );
}

/** For a call that is known to be small: it runs in this process, and fails in the same way. */
export function runHere<Result>(fileName: string, work: () => Promise<Result>): Promise<Result> {
  return work().catch((error: unknown) => {
    throw error instanceof FileFault ? unreadable(fileName, error.message) : error;
  });
}
