import { forStep, throwToStep } from '@/domain/kit/outage';
import { servicesOfOrganization } from '@/domain/resources/connections/services';
import { runFiles } from '@/domain/resources/files/run-files';
import { recordModelCall } from '@/domain/resources/llm/token-use';
import type { Services } from '@/model/node-runner';
import { ask, withdraw } from './approvals/asking';
import { approvalUrlOf } from './approvals/links';
import type { AutomationContext, ServedRun } from './runs/context';
import { keepNote, readNote } from './runs/step-notes';
import { callSubprocess, cancelSubprocesses } from './runs/subprocesses';

/** An organization's services, with those that act for one stored run. */
export function servicesFor(
  platform: AutomationContext,
  { id, organizationId, processId, caller, mode, firstRunId, keptKeys, files }: ServedRun,
): Services {
  const run = { id, organizationId, processId, caller, mode, firstRunId, keptKeys };
  const address = { organizationId, runId: id };
  return {
    ...servicesOfOrganization(platform, organizationId),
    ...platform.floor.services(address),
    reportFault: (fault, step) =>
      platform.log.error({ fault, runId: id, ...step }, 'A step met a fault of our own.'),
    files: runFiles(platform, { ...address, processId, state: 'made' }, files ?? []),
    recordModelCall: (call) => recordModelCall(platform, { ...address, processId }, call).catch(throwToStep),
    run: {
      isDurable: mode === 'durable',
      callSubprocess: (call) => forStep(() => callSubprocess(platform, run, call)),
      cancelSubprocesses: (step) => cancelSubprocesses(platform, address, step),
      readNote: (step, key) => forStep(() => readNote(platform, address, step, key)),
      keepNote: (step, key, note) => forStep(() => keepNote(platform, address, step, key, note)),
      ask: (question) => forStep(() => ask(platform, { ...address, processId }, question)),
      withdrawQuestion: (step) => withdraw(platform, address, step),
      ...platform.floor.taskWaits(address),
      approvalUrl: (step) => approvalUrlOf(platform.db, { ...address, ...step }),
    },
  };
}
