import type { AutomationContext } from '@/domain/automation/runs/context';
import type { TagStreams } from './readers/tag-streams';
import type { TransportContext } from './transport/context';

/** What every role has of the floor. A bridge has more: see `BridgeContext`. */
export interface FloorContext extends AutomationContext, TransportContext {
  tagStreams: TagStreams;
}
