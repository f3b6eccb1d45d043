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
  context: AutomationContext,
  { id, organizationId, processId, caller, mode, firstRunId, keptKeys, files }: ServedRun,
): Services {
  const run = { id, organizationId, processId, caller, mode, firstRunId, keptKeys };
  const address = { organizationId, runId: id };
  return {
    ...servicesOfOrganization(context, organizationId),
    ...context.floor.services(address),
    reportFault: (fault, step) =>
      context.log.error({ fault, runId: id, ...step }, 'A step met a fault of our own.'),
    files: runFiles(context, { ...address, processId, state: 'made' }, files ?? []),
    recordModelCall: (call) => recordModelCall(context, { ...address, processId }, call).catch(throwToStep),
    run: {
      isDurable: mode === 'durable',
      callSubprocess: (call) => forStep(() => callSubprocess(context, run, call)),
      cancelSubprocesses: (step) => cancelSubprocesses(context, address, step),
      readNote: (step, key) => forStep(() => readNote(context, address, step, key)),
      keepNote: (step, key, note) => forStep(() => keepNote(context, address, step, key, note)),
      ask: (question) => forStep(() => ask(context, { ...address, processId }, question)),
      withdrawQuestion: (step) => withdraw(context, address, step),
      ...context.floor.taskWaits(address),
      approvalUrl: (step) => approvalUrlOf(context.db, { ...address, ...step }),
    },
  };
}
