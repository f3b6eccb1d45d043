import { once } from 'node:events';

/** Aborts on Ctrl-C, on SIGTERM or SIGHUP, and when the process that started this one dies. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect'])
    process.on(event, () => controller.abort());
  if (process.connected === false) controller.abort();
  return controller.signal;
}

export async function untilAborted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, 'abort');
}
