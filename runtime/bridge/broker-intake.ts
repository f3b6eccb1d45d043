import { setTimeout } from 'node:timers/promises';
import { settingsInTheClear } from '@/domain/floor/devices/assignments';
import { type NewDeadLetter, recordDeadLetters } from '@/domain/floor/devices/dead-letters';
import type { BridgeContext } from '@/domain/floor/intake/context';
import type { ReceivedEvent } from '@/domain/floor/intake/receive';
import { readAccounts } from '@/domain/floor/transport/accounts';
import { leave } from '@/domain/floor/transport/broker-calls';
import { throughOutage } from '@/domain/kit/outage';
import { unlessAborted, untilAborted } from '@/lib/abort';
import { coalesced } from '@/lib/coalesce';
import type { Broker, BrokerAccount, BrokerLine, Delivery } from '@/model/devices/broker';
import type { SiteStatus } from '@/model/devices/messages';
import { intakeQueue, type Party, readRoutingKey } from '@/model/devices/routing-keys';
import { deadLetterOf, readDelivery } from './read-delivery';
import { Receipts } from './receipts';
import { EVENTS_AT_ONCE, persistently, storeEvents } from './store-events';

export interface IntakeOwner {
  organizationId: string;
  /** As far as it knows. */
  accountOf(id: string): BrokerAccount | undefined;
  has(party: Party): boolean;
  heardFrom(account: BrokerAccount): void;
  takeStatus(site: BrokerAccount, status: SiteStatus): void;
}

interface Batch {
  deliveries: Delivery[];
  events: ReceivedEvent[];
  letters: NewDeadLetter[];
  unnamed: { delivery: Delivery; events: ReceivedEvent[] }[];
}

const PAUSE_MS = 500;
const TIMEOUT_MS = 2_000;
const REVOKED = "Its sender's credentials were revoked before it was read.";

/** Reads one organization's queue on the broker, and acknowledges each message after its commit. */
export class BrokerIntake {
  constructor(
    private readonly platform: BridgeContext,
    private readonly broker: Broker,
    private readonly owner: IntakeOwner,
  ) {}

  /**
   * On a connection of its own, which publishes nothing. A broker that is short of room blocks the connections that
   * publish, and it is reading that makes room.
   */
  async run(stop: AbortSignal): Promise<void> {
    const client = this.broker.newClient();
    while (!stop.aborted) {
      // The queue may not be there yet, or may still be read by the bridge that had the lease.
      await client
        .line(stop)
        .then((line) => this.subscribe(line, stop))
        .catch((error: unknown) =>
          this.platform.log.debug({ err: error }, 'Could not read from the broker.'),
        );
      await setTimeout(PAUSE_MS, undefined, { signal: stop }).catch(() => {});
    }
    await client.close();
  }

  private async subscribe(line: BrokerLine, stop: AbortSignal): Promise<void> {
    const { organizationId } = this.owner;
    const receipts = new Receipts(this.platform.db, organizationId);
    const over = new AbortController();
    const waiting: Delivery[] = [];
    const work = coalesced(async () => {
      while (waiting.length > 0 && !over.signal.aborted)
        await this.commit(await this.gather(waiting, over.signal), receipts, over.signal);
    });
    const subscribing = line.consume(intakeQueue(organizationId), (delivery) => {
      waiting.push(delivery);
      // Without a pause, the first of a burst would be committed alone.
      if (waiting.length === 1) setImmediate(() => work().catch(() => over.abort()));
    });
    try {
      const subscription = await unlessAborted(subscribing, stop);
      await untilAborted(AbortSignal.any([stop, subscription.ended, over.signal]));
    } finally {
      over.abort();
      await work();
      await unlessAborted(
        subscribing.then(({ cancel }) => cancel()),
        AbortSignal.timeout(TIMEOUT_MS),
      );
    }
  }

  private async gather(waiting: Delivery[], signal: AbortSignal): Promise<Batch> {
    const { organizationId } = this.owner;
    const batch: Batch = { deliveries: [], events: [], letters: [], unnamed: [] };
    while (batch.events.length < EVENTS_AT_ONCE) {
      const delivery = waiting.shift();
      if (!delivery) break;
      batch.deliveries.push(delivery);
      const { party, topic = '' } = readRoutingKey(delivery.routingKey) ?? {};
      const sender = party && (await this.senderOf(party, signal));
      if (!sender) {
        // Another organization's can come here by a CC header, and must leave no trace.
        if (party && this.owner.has(party))
          batch.letters.push(deadLetterOf({ organizationId, id: party.id }, topic, delivery, REVOKED));
        continue;
      }
      this.owner.heardFrom(sender);
      const reading = readDelivery(sender, topic, delivery);
      if ('status' in reading) this.owner.takeStatus(sender, reading.status);
      else if ('letters' in reading) batch.letters.push(...reading.letters);
      else if ('asksForSettings' in reading) await this.sendSettings(sender, delivery, signal);
      else {
        batch.events = batch.events.concat(reading.events);
        if (reading.needsId) batch.unnamed.push({ delivery, events: reading.events });
      }
    }
    return batch;
  }

  private async commit(
    { deliveries, events, letters, unnamed }: Batch,
    receipts: Receipts,
    signal: AbortSignal,
  ): Promise<void> {
    const { platform } = this;
    const { organizationId } = this.owner;
    if (unnamed.length > 0) {
      const ids = await persistently(platform, signal, () =>
        receipts.idsFor(unnamed.map(({ delivery }) => delivery)),
      );
      for (const [index, id] of ids.entries())
        for (const event of unnamed[index]?.events ?? []) event.id = id;
    }
    for (let start = 0; start < events.length; start += EVENTS_AT_ONCE)
      await storeEvents(platform, organizationId, events.slice(start, start + EVENTS_AT_ONCE), signal);
    if (letters.length > 0)
      await persistently(platform, signal, () => recordDeadLetters(platform, organizationId, letters));
    for (const delivery of deliveries) delivery.acknowledge();
  }

  /** The broker lets only a party itself publish under its keys, so the key says whose credentials were used. */
  private async senderOf({ kind, id }: Party, signal: AbortSignal): Promise<BrokerAccount | undefined> {
    const account = this.owner.accountOf(id) ?? (await this.storedAccount(id, signal));
    return account?.kind === kind ? account : undefined;
  }

  private async storedAccount(id: string, signal: AbortSignal): Promise<BrokerAccount | undefined> {
    const read = (): Promise<BrokerAccount[]> =>
      this.platform.db.tenant(this.owner.organizationId, (tx) => readAccounts(tx, id));
    return (await persistently(this.platform, signal, read))[0];
  }

  private async sendSettings(
    { organizationId, id: deviceId }: BrokerAccount,
    { correlationId }: Delivery,
    signal: AbortSignal,
  ): Promise<void> {
    // Read afresh, as a device asks right after it has been given new credentials, and so a new inbox key.
    const account = await this.storedAccount(deviceId, signal);
    try {
      const settings = await throughOutage(() =>
        settingsInTheClear(this.platform, { organizationId, deviceId }),
      );
      if (account && settings)
        leave(this.broker.client, account, 'settings', { deviceId, settings }, correlationId);
    } catch (error) {
      this.platform.log.warn({ err: error, deviceId }, 'Could not answer a request for settings.');
    }
  }
}
