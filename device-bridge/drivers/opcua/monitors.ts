import { hash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import {
  AttributeIds,
  ClientMonitoredItemGroup,
  type ClientSubscription,
  DataChangeFilter,
  DataChangeTrigger,
  type DataValue,
  DeadbandType,
  type NodeId,
  TimestampsToReturn,
} from 'node-opcua';
import type { DriverContext } from '@/device-bridge/core/driver';
import { isLargerThan } from '@/lib/json-text';
import { MESSAGE_BYTES } from '@/model/devices/limits';
import type { WatchFaults } from '@/model/devices/watches';
import { type AddressSpace, readingOf, type Target } from './address-space';
import { nodeFault } from './definition/node-ids';
import type { OpcuaWatch } from './definition/opcua-server';
import { inWords } from './faults';

/** A digest of what was last seen of each node, by watch and node id. */
export type LastSeen = Record<string, Record<string, string>>;

interface Monitor {
  watch: OpcuaWatch;
  groups: ClientMonitoredItemGroup[];
  /** The nodes that the server has not accepted yet. */
  missing: string[];
}

const KEEPALIVE_MS = 5_000;
const MAX_VALUE_BYTES = MESSAGE_BYTES / 2;
const FAULTS_TOLD = 3;

/** A session's monitored items: those of each watch, made and removed without touching the others'. */
export class Monitors {
  private readonly monitors = new Map<string, Monitor>();
  /** By publishing interval. Watches share them, as a small PLC allows only a handful. */
  private readonly subscriptions = new Map<number, ClientSubscription>();

  constructor(
    private readonly space: AddressSpace,
    private readonly context: Pick<DriverContext, 'emit' | 'warn'>,
    private readonly lastSeen: LastSeen,
    private readonly onLoss: (reason: Error) => void,
  ) {}

  async sync(watches: Record<string, OpcuaWatch>): Promise<WatchFaults> {
    for (const [id, { watch, groups }] of this.monitors) {
      if (isDeepStrictEqual(watch, watches[id])) continue;
      this.monitors.delete(id);
      // The server answers with an error for the items that it had refused.
      for (const group of groups) await group.terminate().catch(() => {});
    }
    for (const id of Object.keys(this.lastSeen)) if (!watches[id]) delete this.lastSeen[id];
    const intervals = new Set(Object.values(watches).map(({ publishingIntervalMs }) => publishingIntervalMs));
    for (const [interval, subscription] of this.subscriptions) {
      if (intervals.has(interval)) continue;
      this.subscriptions.delete(interval);
      await subscription.terminate();
    }

    const faults: WatchFaults = {};
    for (const [id, watch] of Object.entries(watches)) {
      const monitor = this.monitors.get(id) ?? { watch, groups: [], missing: [...new Set(watch.nodeIds)] };
      this.monitors.set(id, monitor);
      const found = await this.complete(id, monitor).catch((error: unknown) => [
        inWords('monitor its nodes', error).message,
      ]);
      const more = found.length > FAULTS_TOLD ? ` So it is with ${found.length - FAULTS_TOLD} more.` : '';
      if (found.length > 0) faults[id] = found.slice(0, FAULTS_TOLD).join(' ') + more;
    }
    return faults;
  }

  /** Gives a sentence for each node that is still missing. */
  private async complete(id: string, monitor: Monitor): Promise<string[]> {
    const targets = await this.space.locate(monitor.missing);
    const located = targets.filter(({ nodeId }) => nodeId);
    const statuses = await this.space.inBatches(located, (batch) => this.add(id, monitor, batch));
    return targets.flatMap((target) => {
      const status = statuses[located.indexOf(target)] ?? 'BadNodeIdUnknown';
      return status.startsWith('Good') ? [] : [nodeFault(target.written, status)];
    });
  }

  private async add(id: string, monitor: Monitor, targets: Target[]): Promise<string[]> {
    const { samplingIntervalMs, publishingIntervalMs, queueSize, discardOldest, deadband } = monitor.watch;
    const filter = deadband
      ? new DataChangeFilter({
          trigger: DataChangeTrigger.StatusValue,
          deadbandType: DeadbandType.Absolute,
          deadbandValue: deadband,
        })
      : null;
    const group = ClientMonitoredItemGroup.create(
      await this.subscriptionFor(publishingIntervalMs),
      targets.map(({ nodeId }) => ({ nodeId: nodeId as NodeId, attributeId: AttributeIds.Value })),
      { samplingInterval: samplingIntervalMs, queueSize, discardOldest, filter },
      TimestampsToReturn.Both,
    );
    const hasReported = new Set<number>();
    group.on('changed', (_item, data, index) => {
      const isFirst = !hasReported.has(index);
      hasReported.add(index);
      if (this.monitors.get(id) === monitor)
        this.pass(id, monitor.watch, targets[index] as Target, data, isFirst);
    });
    await new Promise<void>((resolve, reject) => {
      group.on('initialized', resolve);
      group.on('terminated', reject);
    });

    const statuses = group.monitoredItems.map(({ statusCode }) => statusCode.name);
    const accepted = targets
      .filter((_, index) => statuses[index]?.startsWith('Good'))
      .map(({ written }) => written);
    monitor.missing = monitor.missing.filter((written) => !accepted.includes(written));
    if (accepted.length > 0) monitor.groups.push(group);
    else await group.terminate().catch(() => {});
    return statuses;
  }

  /** A server always begins with the present value. That is news only if it differs from the last one seen. */
  private pass(id: string, watch: OpcuaWatch, target: Target, data: DataValue, isFirst: boolean): void {
    const reading = readingOf(target, data);
    const digest = hash('sha1', JSON.stringify([reading.value, data.statusCode.isGoodish()]), 'base64url');
    const seen = this.lastSeen[id] ?? {};
    const before = seen[target.written];
    this.lastSeen[id] = Object.assign(seen, { [target.written]: digest });
    if (isFirst && (before ? before === digest : !watch.includeInitial)) return;
    if (isLargerThan(reading.value, MAX_VALUE_BYTES))
      this.context.warn(
        `A value of "${target.written}" was dropped, as it is over ${MAX_VALUE_BYTES / 1024} kB.`,
      );
    else this.context.emit('datachange', { ...reading, processIds: [id] });
  }

  private async subscriptionFor(intervalMs: number): Promise<ClientSubscription> {
    const known = this.subscriptions.get(intervalMs);
    if (known) return known;
    const keepAliveCount = Math.ceil(KEEPALIVE_MS / intervalMs);
    const subscription = await this.space.session.createSubscription2({
      requestedPublishingInterval: intervalMs,
      requestedMaxKeepAliveCount: keepAliveCount,
      requestedLifetimeCount: 12 * keepAliveCount,
      maxNotificationsPerPublish: 1_000,
      publishingEnabled: true,
    });
    this.subscriptions.set(intervalMs, subscription);
    for (const event of ['terminated', 'status_changed', 'internal_error', 'error'])
      subscription.on(event, () => {
        if (this.subscriptions.get(intervalMs) === subscription)
          this.onLoss(new Error('The server ended a subscription.'));
      });
    return subscription;
  }
}
