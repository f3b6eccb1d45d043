import type { Floor } from '@/domain/automation/runs/floor';
import { forStep } from '../kit/outage';
import type { FloorContext } from './context';
import { deviceServices } from './devices/for-runners';
import { refuseUnknownNodes } from './devices/opcua-nodes';
import { sampleOfDeviceTrigger, withDeviceFaults } from './devices/trigger-facts';
import { withItemFaults } from './items/trigger-facts';
import { createTask } from './tasks/changes';
import { summaryOf } from './tasks/report';
import { awaitTask, stopAwaiting } from './tasks/waiting';

/** The context comes late, as what this gives is a member of it. */
export function floorForAutomation(context: () => FloorContext): Floor {
  return {
    services: (owner) => ({
      devices: deviceServices(context(), owner.organizationId),
      createTask: (order) => forStep(() => createTask(context(), owner, order)).then(summaryOf),
    }),
    taskWaits: (run) => ({
      awaitTask: (wait) => forStep(() => awaitTask(context(), run, wait)),
      stopAwaitingTask: (step) => stopAwaiting(context(), run, step),
    }),
    checkTrigger: (actor, file) => refuseUnknownNodes(context(), actor, file),
    sampleEvent: (actor, file) => sampleOfDeviceTrigger(context(), actor, file),
    triggerError: async (version, stored) =>
      withItemFaults(context(), version, await withDeviceFaults(context(), version, stored)),
  };
}
