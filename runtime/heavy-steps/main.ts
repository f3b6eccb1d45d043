import { firstVerdicts, type RuleCheck } from '@/domain/floor/triggers/rules';
import { takeHeavyStep } from '@/engine/steps/heavy-steps';
import { type Cloneable, fromClone, toCloneable } from '@/lib/cloneable';
import type { HeavyStep } from '@/model/heavy-step';
import { serverManifest as data } from '@/nodes/core/data/manifest.server';
import { serverManifest as logic } from '@/nodes/core/logic/manifest.server';

// The entry of a process that takes heavy steps, or triggers' heavy rules.

// These two families have all the nodes with no effects.
const runners = new Map([...logic.runners, ...data.runners].map((runner) => [runner.type, runner]));

process
  .on('message', async (message: Cloneable<HeavyStep | RuleCheck[]>) => {
    const call = fromClone(message);
    process.send?.(
      toCloneable(Array.isArray(call) ? firstVerdicts(call) : await takeHeavyStep(runners, call)),
    );
  })
  .on('disconnect', () => process.exit());
