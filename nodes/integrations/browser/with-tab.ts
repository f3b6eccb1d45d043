import { FairQueue } from '@/lib/fair-queue';
import type { Singletons } from '@/lib/singletons';
import type { Clients } from '@/model/clients';
import { withFreshClient } from '@/nodes/kit/connections/with-client';
import { CHROMIUM, type Chromium } from './chromium';
import { inFreshTab, type Tab, type TabSettings } from './tab';

function browserSlots(): FairQueue {
  return new FairQueue({ shared: 2, reserved: 2 });
}

interface Visitor extends TabSettings {
  /** Organizations never share a browser. */
  organizationId: string;
  signal: AbortSignal;
  singletons: Singletons;
  /** Keeps the browser for the next step. Without it, the browser is closed at once. */
  clients?: Clients | undefined;
}

/** The browser is the caller's alone, and is closed if the signal aborts, which ends even a page that hangs. */
export function withTab<Result>(visitor: Visitor, work: (tab: Tab) => Promise<Result>): Promise<Result> {
  const { organizationId, signal, clients, network, warn } = visitor;
  const visit = ({ browser, isSandboxed }: Chromium): Promise<Result> => {
    if (!isSandboxed) warn("Chromium's own sandbox is off, as this system does not allow it.");
    return inFreshTab(browser, visitor, work);
  };
  const owner = {
    id: organizationId,
    revision: 0,
    name: 'Browser',
    type: 'browser',
    fields: {},
    secrets: [],
    sent: [],
  };
  return visitor.singletons
    .get(browserSlots)
    .during(organizationId, signal, () =>
      clients
        ? clients.use(CHROMIUM, owner, signal, visit)
        : withFreshClient({ fields: {}, network, signal }, CHROMIUM, visit),
    );
}
