import type { ItemTrackers } from '../items/tracking/trackers';
import type { TagStreams } from '../readers/tag-streams';
import type { OpenTaskCache } from '../tasks/open-task-cache';
import type { TransportContext } from '../transport/context';
import type { TriggerContext } from '../triggers/context';
import type { Redeliveries } from './redeliveries';
import type { RepeatWindows } from './repeat-windows';
import type { TrafficCounter } from './traffic';

/** What it takes to receive devices' events, which only a bridge does. */
export interface BridgeContext extends TriggerContext, TransportContext {
  repeatWindows: RepeatWindows;
  redeliveries: Redeliveries;
  openTasks: OpenTaskCache;
  itemTrackers: ItemTrackers;
  tagStreams: TagStreams;
  deviceTraffic: TrafficCounter;
  metrics: { deviceEventsReceived(events: number, deadLetters: number): void };
}
