import { HostFault, messageOf, StepError } from '@/model/errors';
import type { Services } from '@/model/node-runner';
import { ask, withdraw } from '../approvals/asking';
import { approvalUrlOf } from '../approvals/links';
import { openForRunner } from '../connections/opening';
import { asStepFailure, deviceServices } from '../devices/for-runners';
import { runFiles } from '../files/run-files';
import { recordModelCall } from '../models/token-use';
import type { Platform } from '../platform';
import { createTask } from '../tasks/changes';
import { summaryOf } from '../tasks/report';
import { awaitTask, stopAwaiting } from '../tasks/waiting';
import type { RunRow } from './run-rows';
import { keepNote, readNote } from './step-notes';
import { type CallingRun, callSubprocess, cancelSubprocesses } from './subprocesses';

export type ServedRun = CallingRun & Pick<RunRow, 'files'>;

// A database outage must not be stored as the step's own failure.
function asHostFault(error: unknown): never {
  throw error instanceof StepError ? error : new HostFault(messageOf(error), { cause: error });
}

/** The platform's services, with an organization's connections. */
export function servicesOfOrganization(platform: Platform, organizationId: string): Omit<Services, 'files'> {
  return {
    ...platform.services,
    devices: deviceServices(platform, organizationId),
    createTask: (order) => createTask(platform, { organizationId }, order).then(summaryOf, asStepFailure),
    recordModelCall: (call) => recordModelCall(platform, { organizationId }, call).catch(asHostFault),
    connections: {
      open: (name, types) => openForRunner(platform, organizationId, name, types).catch(asHostFault),
    },
  };
}

/** An organization's services, with those that act for one stored run. */
export function servicesFor(
  platform: Platform,
  { id, organizationId, processId, caller, mode, firstRunId, keptKeys, files }: ServedRun,
): Services {
  const run = { id, organizationId, processId, caller, mode, firstRunId, keptKeys };
  const address = { organizationId, runId: id };
  return {
    ...servicesOfOrganization(platform, organizationId),
    holdUps: platform.load.holdUps,
    files: runFiles(platform, { ...address, processId, state: 'made' }, files ?? []),
    recordModelCall: (call) => recordModelCall(platform, { ...address, processId }, call).catch(asHostFault),
    createTask: (order) => createTask(platform, address, order).then(summaryOf, asStepFailure),
    run: {
      isDurable: mode === 'durable',
      callSubprocess: (call) => callSubprocess(platform, run, call).catch(asHostFault),
      cancelSubprocesses: (step) => cancelSubprocesses(platform, address, step),
      readNote: (step, key) => readNote(platform, address, step, key).catch(asHostFault),
      keepNote: (step, key, note) => keepNote(platform, address, step, key, note).catch(asHostFault),
      ask: (question) => ask(platform, { ...address, processId }, question).catch(asHostFault),
      withdrawQuestion: (step) => withdraw(platform, address, step),
      awaitTask: (wait) => awaitTask(platform, address, wait).catch(asStepFailure),
      stopAwaitingTask: (step) => stopAwaiting(platform, address, step),
      approvalUrl: (step) => approvalUrlOf(platform.db, { ...address, ...step }),
    },
  };
}
