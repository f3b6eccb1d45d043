import type { triggers } from '@/db/schema/triggers';
import type { Actor } from '@/domain/access/actor';
import type { Json } from '@/lib/json';
import type { Services } from '@/model/node-runner';
import type { RunAddress } from '@/model/run';
import type { RunServices } from '@/model/run-services';
import type { Version } from '../processes/version-cache';

export type TriggerError = (typeof triggers.$inferSelect)['lastError'];

/** All that automation asks of devices, items and tasks. They build on it, so it cannot import them. */
export interface Floor {
  /** For steps. A task that they create belongs to the run, if there is one. */
  services(owner: { organizationId: string; runId?: string }): Pick<Services, 'devices' | 'createTask'>;
  taskWaits(run: RunAddress): Pick<RunServices, 'awaitTask' | 'stopAwaitingTask'>;
  /** Refuses a process file whose trigger watches something that its device does not have. */
  checkTrigger(actor: Actor, file: Json): Promise<void>;
  /** An event such as the file's trigger would get, if it listens to a device. */
  sampleEvent(actor: Actor, file: Json): Promise<Json | undefined>;
  /** What keeps a published trigger from firing, given the error that is stored for it. */
  triggerError(version: Version, stored: TriggerError): Promise<TriggerError>;
}
