/** Aborts on Ctrl-C, on SIGTERM or SIGHUP, and when the process that started this one dies. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect'])
    process.on(event, () => controller.abort());
  if (process.connected === false) controller.abort();
  return controller.signal;
}

// One Ctrl-C comes from the terminal, and again from each launcher that passes it on.
const ECHO_MS = 1_000;

/** Call it when a stop has begun. */
export function onSecondInterrupt(listener: () => void): void {
  setTimeout(() => process.once('SIGINT', listener), ECHO_MS).unref();
}
