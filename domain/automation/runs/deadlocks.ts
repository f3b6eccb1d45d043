export interface UnfinishedRun {
  id: string;
  processId: string;
  held: boolean;
  caller: { runId: string } | null;
}

/** A run that has a slot of its process, and cannot end before a held run that it called, at any depth. */
interface Wait {
  waiter: UnfinishedRun;
  called: UnfinishedRun;
}

function waitsAmong(runs: UnfinishedRun[]): Wait[] {
  const byId = new Map(runs.map((run) => [run.id, run]));
  const callersOf = ({ caller }: UnfinishedRun): UnfinishedRun[] => {
    const run = caller && byId.get(caller.runId);
    return run ? [run, ...callersOf(run)] : [];
  };
  return runs.flatMap((called) =>
    called.held ? callersOf(called).map((waiter) => ({ waiter, called })) : [],
  );
}

/** Leaves the waits for processes whose slots are all taken by runs that wait in the same way. */
function endless(waits: Wait[], limits: Map<string, number>): Wait[] {
  const waiters = Map.groupBy(new Set(waits.map(({ waiter }) => waiter)), ({ processId }) => processId);
  const left = waits.filter(
    ({ called: { processId } }) =>
      (waiters.get(processId)?.length ?? 0) >= (limits.get(processId) ?? Number.POSITIVE_INFINITY),
  );
  return left.length === waits.length ? waits : endless(left, limits);
}

/**
 * The first held run that closes a circle of processes, each of which waits for a slot of the next. One that only
 * waits behind such a circle gets its slot once that is broken.
 */
export function findDeadlocked(
  runs: UnfinishedRun[],
  limits: Map<string, number>,
): UnfinishedRun | undefined {
  const waits = endless(waitsAmong(runs), limits);
  const awaited = new Map<string, Set<string>>();
  for (const { waiter, called } of waits)
    awaited.set(waiter.processId, (awaited.get(waiter.processId) ?? new Set<string>()).add(called.processId));

  return waits.find(({ waiter, called }) => {
    const reached = new Set([called.processId]);
    for (const processId of reached) for (const next of awaited.get(processId) ?? []) reached.add(next);
    return reached.has(waiter.processId);
  })?.called;
}
