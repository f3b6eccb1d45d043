import { StepError } from '@/model/errors';
import type { Services } from '@/model/node-runner';
import type { RunServices } from '@/model/run-services';

export function onServer({ run }: Services, what: string): RunServices {
  if (!run)
    throw new StepError('NEEDS_SERVER', `${what} needs a server; push the process and start it there.`);
  return run;
}
