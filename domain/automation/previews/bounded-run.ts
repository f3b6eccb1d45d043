import { Cancellation } from '@/engine/flow/cancellation';
import type { Ending, Host } from '@/engine/flow/host';
import type { Plan } from '@/engine/flow/plan';
import { runPlan } from '@/engine/flow/run-plan';

const CLEAN_UP_MS = 5_000;

/** `finally` bodies are shielded from a run's cancellation, but not from this one. */
function stoppedBy(halt: Cancellation, host: Host): Host {
  function either<Result>(own: Cancellation, work: (both: Cancellation) => Promise<Result>): Promise<Result> {
    return own.within((both) =>
      halt.during(
        () => both.cancel(),
        () => work(both),
      ),
    );
  }
  return {
    ...host,
    runStep: (request, node, own) =>
      either(own, (both) => host.runStep({ ...request, cancelled: both.requested }, node, both)),
    sleep: (until, own) => either(own, (both) => host.sleep(until, both)),
  };
}

/** Runs a plan until its end, its time limit or `signal`. Then its `finally` bodies get a few seconds more. */
export async function runBounded(
  plan: Plan,
  host: Host,
  { timeoutMs, signal }: { timeoutMs: number; signal: AbortSignal },
): Promise<Ending> {
  const cancellation = new Cancellation();
  const halt = new Cancellation();
  let haltTimer: NodeJS.Timeout | undefined;
  const stop = (): void => {
    cancellation.cancel();
    haltTimer ??= setTimeout(() => halt.cancel(), CLEAN_UP_MS);
  };
  const stopTimer = setTimeout(stop, timeoutMs);
  signal.addEventListener('abort', stop);
  if (signal.aborted) stop();
  try {
    return await runPlan(plan, stoppedBy(halt, host), cancellation);
  } finally {
    clearTimeout(stopTimer);
    clearTimeout(haltTimer);
    signal.removeEventListener('abort', stop);
  }
}
