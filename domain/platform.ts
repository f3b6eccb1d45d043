import type { FloorContext } from './floor/context';
import type { WorkMetrics } from './kit/work-metrics';

/** What all roles have, as each can carry a run inline. A use case takes a smaller context, never this. */
export interface Platform extends FloorContext {
  metrics: WorkMetrics;
}
