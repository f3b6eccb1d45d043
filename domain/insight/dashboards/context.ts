import type { ConnectionContext } from '@/domain/resources/connections/context';
import { FairQueue } from '@/lib/fair-queue';

export interface DashboardContext extends ConnectionContext {
  dashboardQueue: FairQueue;
}

/** Tiles share the pool of connections with webhooks, so an organization's slow ones may hold only a few. */
export function createDashboardQueue(): FairQueue {
  return new FairQueue({ each: 3 });
}
