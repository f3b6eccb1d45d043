import { assignmentsOf } from '@/domain/floor/devices/assignments';
import { onRoutesChanged } from '@/domain/floor/devices/routes';
import type { BridgeContext } from '@/domain/floor/intake/context';
import { organizationsWithCommands, removeAbandonedCommands } from '@/domain/floor/transport/bridge-commands';
import { countBridges, LEASE_MS, renewLeases, retireBridges } from '@/domain/floor/transport/leases';
import { type BridgeSignal, onBridgeSignals, signalBridges } from '@/domain/floor/transport/signals';
import { coalesced } from '@/lib/coalesce';
import { BrokerMonitor } from './broker-monitor';
import { type OpenBridge, OrganizationSession } from './organization-session';

/** The built-in bridge's side of the platform: a session for each organization that is leased to it. */
export class BridgeRuntime {
  private readonly sessions = new Map<string, OrganizationSession>();
  private readonly stale = new Set<string>();
  private readonly monitor: BrokerMonitor | undefined;
  private fence: NodeJS.Timeout | undefined;
  private leaving: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  constructor(
    private readonly platform: BridgeContext,
    private readonly bridgeId: string,
    private readonly openBridge: OpenBridge,
  ) {
    if ('client' in platform.broker) this.monitor = new BrokerMonitor(platform, platform.broker);
  }

  async start(): Promise<void> {
    await onBridgeSignals(this.platform, (signal, id) => this.soon(this.onSignal(signal, id)));
    // What a device must report follows from the published triggers.
    await onRoutesChanged(this.platform.db, (id) => this.sessions.has(id) && this.soon(this.refresh([id])));
    await this.renew();
  }

  readonly renew: () => Promise<void> = coalesced(async () => {
    if (this.isClosed) return;
    const asked = Date.now();
    const leased = new Set(await renewLeases(this.platform, this.bridgeId));
    const hasPeers = (await countBridges(this.platform)) > 1;
    // Cut off from the database, it lets go before another bridge takes over. Alone, it keeps its readers and queues reads.
    clearTimeout(this.fence);
    if (hasPeers)
      this.fence = setTimeout(() => this.keepOnly(new Set()), asked + LEASE_MS * 0.8 - Date.now());

    this.keepOnly(leased);
    for (const id of leased) {
      if (this.sessions.has(id)) continue;
      this.sessions.set(
        id,
        new OrganizationSession(this.platform, id, this.openBridge, () => this.refresh([id])),
      );
      this.soon(this.refresh([id]));
    }
    for (const id of await organizationsWithCommands(this.platform))
      this.soon(this.sessions.get(id)?.takeCommands());
  });

  /** Makes good any signal that was lost. */
  async refreshAll(): Promise<void> {
    await this.refresh(this.sessions.keys());
    await removeAbandonedCommands(this.platform);
  }

  async syncBroker(): Promise<void> {
    await this.monitor?.sync();
  }

  async reviewPresence(): Promise<void> {
    const parties = [...this.sessions.values()].map(({ remote }) => remote);
    const connected = parties.some(({ hasAccounts }) => hasAccounts)
      ? await (this.monitor?.connected() ?? 'This installation has no broker.')
      : new Set<string>();
    for (const each of parties) await each.reviewPresence(connected);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.renew();
    clearTimeout(this.fence);
    this.keepOnly(new Set());
    await this.leaving;
    try {
      for (const id of await retireBridges(this.platform, this.bridgeId))
        await signalBridges(this.platform, 'changed', id);
    } catch (error) {
      this.platform.log.warn({ err: error }, "The bridge's leases are left to run out.");
    }
  }

  private async onSignal(signal: BridgeSignal, id: string): Promise<void> {
    if (signal === 'reply' || this.isClosed) return;
    if (signal === 'command') return this.sessions.get(id)?.takeCommands();
    this.monitor?.invalidate();
    await (this.sessions.has(id) ? this.refresh([id]) : this.renew());
  }

  private refresh(organizationIds: Iterable<string>): Promise<void> {
    for (const id of organizationIds) this.stale.add(id);
    return this.refreshStale();
  }

  private readonly refreshStale = coalesced(async () => {
    const ids = [...this.stale];
    this.stale.clear();
    if (ids.length === 0 || this.isClosed) return;
    const assignments = Map.groupBy(
      await assignmentsOf(this.platform, { organizationIds: ids }),
      ({ organizationId }) => organizationId,
    );
    const faults: unknown[] = [];
    for (const id of ids)
      await this.sessions
        .get(id)
        ?.refresh(assignments.get(id) ?? [])
        .catch((error: unknown) => faults.push(error));
    if (faults.length > 0) throw faults[0];
  });

  private keepOnly(leased: Set<string>): void {
    for (const [id, session] of this.sessions) {
      if (leased.has(id)) continue;
      this.sessions.delete(id);
      this.leaving = Promise.allSettled([this.leaving, session.close()]).then(() => {});
    }
  }

  /** The periodic jobs come round to it again if it fails. */
  private soon(work: Promise<void> | undefined): void {
    work?.catch((error: unknown) => this.platform.log.debug({ err: error }, 'The bridge will try again.'));
  }
}
