import { setImmediate } from 'node:timers/promises';
import { isOutage } from '@/db/errors';
import { driverMemories } from '@/db/schema/bridges';
import { type NewDeadLetter, recordDeadLetters } from '@/domain/floor/devices/dead-letters';
import type { BridgeContext } from '@/domain/floor/intake/context';
import { throughOutage } from '@/domain/kit/outage';
import { readJson } from '@/formats/parse-json';
import { unlessAborted } from '@/lib/abort';
import { coalesced } from '@/lib/coalesce';
import type { JsonObject } from '@/lib/json';
import type { BridgeLink } from '@/model/devices/bridge';
import type { BridgeEvent, BridgeStatus } from '@/model/devices/messages';
import type { DeviceStatuses } from './device-statuses';
import { EventQueue } from './event-queue';
import { EVENTS_AT_ONCE, letterOfLoss, persistently, storeEvents } from './store-events';

// About 100,000 tag reads.
const QUEUE_BYTES = 32 * 1024 * 1024;
const CLOSING_TIMEOUT_MS = 10_000;

/** The link of the built-in bridge, for one organization: straight to the domain, with no broker between. */
export class DirectLink implements BridgeLink {
  private readonly queue = new EventQueue(QUEUE_BYTES);
  private readonly awaited = new EventQueue(Number.POSITIVE_INFINITY);
  private readonly onStored = new Map<BridgeEvent, () => void>();
  private readonly givingUp = new AbortController();
  private memories = new Map<string, JsonObject>();
  private readonly unsaved = new Map<string, JsonObject>();

  constructor(
    private readonly platform: BridgeContext,
    private readonly organizationId: string,
    private readonly statuses: DeviceStatuses,
  ) {}

  /** Before the first device is assigned. From then on, only this process changes them. */
  async loadMemories(): Promise<void> {
    const rows = await this.platform.db.tenant(this.organizationId, (tx) => tx.select().from(driverMemories));
    this.memories = new Map(rows.map(({ deviceId, memory }) => [deviceId, memory]));
  }

  send(event: BridgeEvent): void {
    this.queue.push(event);
    void this.deliver();
  }

  store(event: BridgeEvent): Promise<void> {
    this.awaited.push(event);
    void this.deliver();
    return new Promise((resolve) => this.onStored.set(event, resolve));
  }

  report(deviceId: string, status: BridgeStatus): void {
    this.statuses.set(deviceId, status);
  }

  remember(deviceId: string, memory: JsonObject): void {
    this.memories.set(deviceId, memory);
    this.unsaved.set(deviceId, memory);
    void this.saveMemories();
  }

  recall(deviceId: string): JsonObject {
    return readJson(JSON.stringify(this.memories.get(deviceId) ?? {}));
  }

  /** Delivers what waits, unless the database stays away. */
  async close(): Promise<void> {
    const timer = setTimeout(() => this.givingUp.abort(), CLOSING_TIMEOUT_MS);
    await Promise.all([
      this.deliver(),
      unlessAborted(this.saveMemories(), this.givingUp.signal).catch(() => {}),
    ]);
    clearTimeout(timer);
  }

  /** Only the latest of each device, so that an outage piles up none. */
  private readonly saveMemories = coalesced(async () => {
    const { platform, organizationId } = this;
    const unsaved = [...this.unsaved];
    this.unsaved.clear();
    for (const [deviceId, memory] of unsaved) {
      const store = (): Promise<unknown> =>
        platform.db.tenant(organizationId, (tx) =>
          tx
            .insert(driverMemories)
            .values({ deviceId, organizationId, memory })
            .onConflictDoUpdate({ target: driverMemories.deviceId, set: { memory } }),
        );
      await throughOutage(store).catch((error: unknown) => {
        platform.log.debug({ err: error, deviceId }, "Could not keep a driver's notes.");
        if (isOutage(error) && !this.unsaved.has(deviceId)) this.unsaved.set(deviceId, memory);
      });
    }
  });

  private readonly deliver = coalesced(async () => {
    const { platform, organizationId, queue, awaited, onStored } = this;
    const { signal } = this.givingUp;
    try {
      while (!queue.isEmpty || !awaited.isEmpty) {
        // Lets other readers' reports join the batch, and keeps a long queue from starving the sockets.
        await setImmediate(undefined, { signal });
        const share = queue.isEmpty || awaited.isEmpty ? EVENTS_AT_ONCE : EVENTS_AT_ONCE / 2;
        const toConfirm = awaited.take(share);
        const taken = [...toConfirm, ...queue.take(share)];
        if (toConfirm.length > 0) await unlessAborted(this.saveMemories(), signal);
        await storeEvents(
          platform,
          organizationId,
          taken.map((event) => ({ ...event, organizationId })),
          signal,
        );
        for (const event of toConfirm) {
          onStored.get(event)?.();
          onStored.delete(event);
        }
        await this.reportLosses(signal);
      }
    } catch {
      platform.log.error({ organizationId }, 'The bridge has stopped with events that it could not store.');
    }
  });

  private async reportLosses(signal: AbortSignal): Promise<void> {
    const { platform, organizationId } = this;
    const letters: NewDeadLetter[] = [];
    this.queue.losses.drain((loss) =>
      letters.push(letterOfLoss(organizationId, loss, "the bridge's memory")),
    );
    if (letters.length > 0)
      await persistently(platform, signal, () => recordDeadLetters(platform, organizationId, letters));
  }
}
