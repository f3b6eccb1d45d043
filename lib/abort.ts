/** Settles as `work` does, or rejects as soon as the signal aborts. For libraries that take no signal. */
export function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(signal.reason);
    signal.addEventListener('abort', giveUp, { once: true });
    if (signal.aborted) giveUp();
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
  });
}

/** Resolves with the signal's reason. */
export function untilAborted(signal: AbortSignal): Promise<Error> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve(signal.reason);
    else signal.addEventListener('abort', () => resolve(signal.reason), { once: true });
  });
}

/** For a farewell that may fail, or get no answer. */
export async function tryFor(timeoutMs: number, work: Promise<unknown>): Promise<void> {
  await unlessAborted(work, AbortSignal.timeout(timeoutMs)).catch(() => {});
}

/** For `catch`: lets go of what the failed work has left, and then fails as it did. */
export function rethrowAfter(cleanUp: (error: unknown) => unknown): (error: unknown) => Promise<never> {
  return async (error) => {
    await cleanUp(error);
    throw error;
  };
}
