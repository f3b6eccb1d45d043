import { type ChildProcess, fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { type Cloneable, fromClone, toCloneable } from '@/model/cloneable';
import { HostFault } from '@/model/errors';
import type { HeavyStep, HeavyStepReply } from '@/model/heavy-step';
import type { Services } from '@/model/node-runner';
import { lowerPriority } from '@/nodes/low-priority';
import { ProcessPool } from '@/nodes/process-pool';

// Bundled, this file lies beside that entry. Run from source it has none, and heavy steps are taken in place.
const BUILT_ENTRY = join(import.meta.dirname, 'heavy-steps.js');
const MOST_SHARED_PLACES = 4;

export function openHeavyStepPool(entry: string = BUILT_ENTRY): Services['takeAside'] {
  if (!existsSync(entry)) return undefined;

  function start(): ChildProcess {
    const child = fork(entry, {
      env: { NODE_ENV: 'production' },
      execArgv: [],
      // Unlike JSON, it sends once a value that is both the input and an earlier node's output.
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      // Ctrl-C must not fail a step that the server is about to finish.
      detached: true,
    });
    lowerPriority(child);
    return child;
  }

  const pool = new ProcessPool<Cloneable<HeavyStep>, Cloneable<HeavyStepReply>>({
    places: { shared: Math.min(Math.ceil(availableParallelism() / 2), MOST_SHARED_PLACES), reserved: 2 },
    start,
    afterDeath: (cause) => new HostFault(`The process that takes heavy steps stopped (${cause}).`),
    isReusableAfter: () => true,
  });
  return async (step, signal) =>
    fromClone(await pool.run(toCloneable(step), { organizationId: step.given.organizationId, signal }));
}
