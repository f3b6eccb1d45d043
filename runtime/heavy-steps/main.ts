import { TEST_RUNNERS } from '@/domain/automation/previews/stubs';
import { firstVerdicts, type RuleCheck } from '@/domain/floor/triggers/rules';
import { takeHeavyStep } from '@/engine/steps/heavy-steps';
import { type Cloneable, fromClone, toCloneable } from '@/lib/cloneable';
import { Singletons } from '@/lib/singletons';
import type { HeavyStep } from '@/model/heavy-step';

// The entry of a process that takes heavy steps, those of the editor's tests too, or triggers' heavy rules.

const singletons = new Singletons();

process
  .on('message', async (message: Cloneable<HeavyStep | RuleCheck[]>) => {
    const call = fromClone(message);
    process.send?.(
      toCloneable(
        Array.isArray(call) ? firstVerdicts(call) : await takeHeavyStep(TEST_RUNNERS, singletons, call),
      ),
    );
  })
  .on('disconnect', () => process.exit());
