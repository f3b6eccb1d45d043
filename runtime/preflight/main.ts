import { messageOf } from '@/model/errors';
import { CHECKS } from './checks';
import type { Check, Verdict } from './preflight';

// The entry of a process that makes one check.

async function make({ name, given }: { name: Check; given: never }): Promise<Verdict<unknown>> {
  return CHECKS[name](given).then(
    (result) => ({ result }),
    (error: unknown) => ({ fault: messageOf(error) }),
  );
}

process
  .once('message', async (order: Parameters<typeof make>[0]) => process.send?.(await make(order)))
  .on('disconnect', () => process.exit());
