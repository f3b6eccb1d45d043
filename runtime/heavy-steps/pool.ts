import { fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import type { OffloadRules } from '@/domain/floor/triggers/rule-queue';
import { CallProcess, DETACHED } from '@/lib/child-processes/call-process';
import { lowerPriority } from '@/lib/child-processes/low-priority';
import { type Asker, ProcessPool } from '@/lib/child-processes/process-pool';
import { type Cloneable, fromClone, toCloneable } from '@/lib/cloneable';
import { HostFault } from '@/model/errors';
import type { EngineServices, HeavyStep, HeavyStepReply } from '@/model/heavy-step';
import { HEAVY_STEPS_ENTRY } from '../machine/paths.mjs';

const MAX_SHARED_SLOTS = 4;

function openPool<Call, Reply>(): (call: Call, asker: Asker) => Promise<Reply> {
  const pool = new ProcessPool<Cloneable<Call>, Cloneable<Reply>>({
    slots: { shared: Math.min(Math.ceil(availableParallelism() / 2), MAX_SHARED_SLOTS), reserved: 2 },
    idleMs: 30_000,
    start() {
      const child = fork(HEAVY_STEPS_ENTRY, {
        ...DETACHED,
        env: { NODE_ENV: 'production' },
        execArgv: [],
        // Unlike JSON, it sends once a value that is both the input and an earlier node's output.
        serialization: 'advanced',
      });
      lowerPriority(child);
      return new CallProcess<Cloneable<Call>, Cloneable<Reply>>(
        child,
        (cause) => new HostFault(`The process that takes heavy steps stopped (${cause}).`),
      );
    },
  });
  return async (call, asker) => fromClone(await pool.run(toCloneable(call), asker));
}

export function openHeavyStepPool(): EngineServices['offload'] {
  const run = openPool<HeavyStep, HeavyStepReply>();
  return (step, signal) => run(step, { organizationId: step.given.organizationId, signal });
}

export function openHeavyRulePool(): OffloadRules {
  return openPool();
}
