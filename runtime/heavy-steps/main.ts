import { takeHeavyStep } from '@/engine/steps/heavy-steps';
import { type Cloneable, fromClone, toCloneable } from '@/lib/cloneable';
import type { HeavyStep } from '@/model/heavy-step';
import { dataRunners } from '@/nodes/core/data/runners';
import { logicRunners } from '@/nodes/core/logic/runners';

// The entry of a process that takes heavy steps. These two families have all the nodes with no effects.
const runners = new Map([...logicRunners, ...dataRunners].map((runner) => [runner.type, runner]));

process
  .on('message', async (step: Cloneable<HeavyStep>) =>
    process.send?.(toCloneable(await takeHeavyStep(runners, fromClone(step)))),
  )
  .on('disconnect', () => process.exit());
