import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import type { Logger } from 'pino';
import { readJson } from '@/formats/parse-json';
import { unlessAborted } from '@/lib/abort';
import type { ActionReply } from '@/model/device-services';
import type { BrokerClient, BrokerLine, Delivery } from '@/model/devices/broker';
import { ACTION_TIMEOUT_MS } from '@/model/devices/limits';
import {
  actionRequest,
  failedReply,
  type SiteConfiguration,
  type SiteStatus,
  settingsMessage,
  siteConfiguration,
} from '@/model/devices/messages';
import { type Party, prefixOf, readRoutingKey, routingKey } from '@/model/devices/routing-keys';
import { messageOf } from '@/model/errors';
import type { Dialer } from '@/model/network';
import { backOff, STEADY_AFTER_MS } from '../core/backoff';
import { Bridge } from '../core/bridge';
import type { Drivers } from '../core/driver';
import { forwardBatches } from './forward';
import type { Spool } from './spool';
import { SpoolingLink } from './spooling-link';

export interface SiteParts {
  site: Party;
  broker: BrokerClient;
  spool: Spool;
  drivers: Drivers;
  dialer: Dialer;
  log: Logger;
}

const STATUS_EVERY_MS = 5_000;
const STATUS_GAP_MS = 100;
const TIMEOUT_MS = 2_000;
const MAX_PAUSE_MS = 3_000;

/** The bridge on a tenant's own network. It knows the platform only through the broker. */
export class SiteBridge {
  private readonly link: SpoolingLink;
  private readonly bridge: Bridge;
  private configuration: SiteConfiguration | undefined;
  private isStatusStale = false;
  private lastFault: string | undefined;

  constructor(private readonly parts: SiteParts) {
    this.link = new SpoolingLink(parts.spool, parts.log);
    this.bridge = new Bridge({ drivers: parts.drivers, dialer: parts.dialer, link: this.link });
    this.link.on('status', () => {
      this.isStatusStale = true;
    });
  }

  async run(stop: AbortSignal): Promise<void> {
    const { spool, broker, log } = this.parts;
    const remembered = spool.noted<SiteConfiguration>('configuration');
    if (remembered) this.adopt(remembered);

    for (let failures = 0; !stop.aborted; failures += 1) {
      const line = await broker
        .line(AbortSignal.any([stop, AbortSignal.timeout(TIMEOUT_MS)]))
        .catch(() => undefined);
      const since = Date.now();
      const fault = line ? await this.converse(line, stop).catch(messageOf) : broker.fault;
      if (stop.aborted) break;
      if (Date.now() - since > STEADY_AFTER_MS) failures = 0;
      if (fault && fault !== this.lastFault) log.warn(`${fault} Events wait in the spool.`);
      this.lastFault = fault;
      if (line) await backOff(failures, MAX_PAUSE_MS, stop);
    }
    await this.bridge.close();
    this.link.flush();
  }

  /** Rejects with the reason when it can go on no longer. */
  private async converse(line: BrokerLine, stop: AbortSignal): Promise<never> {
    const { site, spool, log } = this.parts;
    const subscribing = line.consume(prefixOf(site), (delivery) => void this.obey(line, delivery));
    const inbox = await unlessAborted(subscribing, stop).catch((error: unknown) => {
      throw /exclusive/.test(messageOf(error))
        ? new Error("Another bridge is connected with this site's credentials.")
        : error;
    });
    log.info('Connected to the platform.');
    this.lastFault = undefined;
    const over = new AbortController();
    const signal = AbortSignal.any([stop, line.lost, inbox.ended, over.signal]);
    try {
      return await Promise.race([
        forwardBatches({ site, spool, link: this.link }, line, signal),
        this.keepReporting(line, signal),
      ]);
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      over.abort();
      void inbox.cancel();
    }
  }

  private async keepReporting(line: BrokerLine, signal: AbortSignal): Promise<never> {
    const { site, spool } = this.parts;
    for (;;) {
      this.isStatusStale = false;
      const status: SiteStatus = {
        digest: this.configuration?.digest ?? null,
        devices: Object.fromEntries(this.link.statuses),
      };
      await line.publish({
        routingKey: routingKey(site, 'status'),
        body: JSON.stringify(status),
        expiresInMs: 2 * STATUS_EVERY_MS,
      });
      signal.throwIfAborted();
      const losses = spool.losses();
      if (losses.length > 0) {
        await line.publish({ routingKey: routingKey(site, 'losses'), body: JSON.stringify({ losses }) });
        spool.forgetLosses(losses);
      }
      await setTimeout(STATUS_GAP_MS, undefined, { signal });
      if (!this.isStatusStale) await this.nextStatus(signal);
    }
  }

  private async nextStatus(signal: AbortSignal): Promise<void> {
    const due = AbortSignal.any([signal, AbortSignal.timeout(STATUS_EVERY_MS)]);
    await once(this.link, 'status', { signal: due }).catch(() => signal.throwIfAborted());
  }

  private async obey(line: BrokerLine, delivery: Delivery): Promise<void> {
    // Before it is carried out: after a crash, an action is better left undone than done twice.
    delivery.acknowledge();
    const reply = await this.carryOut(delivery).catch((error: unknown) => failedReply(messageOf(error)));
    const { replyTo, correlationId } = delivery;
    if (!replyTo) return;
    await line
      .publish({
        routingKey: replyTo,
        correlationId,
        body: JSON.stringify(reply),
        expiresInMs: ACTION_TIMEOUT_MS,
      })
      .catch((error: unknown) => this.parts.log.debug({ err: error }, 'A reply found nobody waiting.'));
  }

  private async carryOut({ routingKey: key, body }: Delivery): Promise<ActionReply | null> {
    const message = readJson(new TextDecoder().decode(body));
    const topic = readRoutingKey(key)?.topic ?? '';
    if (topic.startsWith('actions.'))
      return this.bridge.invoke(actionRequest.parse(message), AbortSignal.timeout(ACTION_TIMEOUT_MS));
    if (topic === 'configuration') {
      this.adopt(siteConfiguration.parse(message));
      return null;
    }
    if (topic !== 'settings') return failedReply(`The site's bridge does not know "${topic}"; upgrade it.`);

    const { deviceId, settings } = settingsMessage.parse(message);
    const devices = (this.configuration?.devices ?? []).map((device) =>
      device.deviceId === deviceId ? { ...device, settings } : device,
    );
    // No digest fits this, so the platform follows it with the whole configuration.
    this.adopt({ digest: '', devices });
    return this.bridge.verdictOnSettings(deviceId);
  }

  private adopt(configuration: SiteConfiguration): void {
    this.configuration = configuration;
    this.bridge.assign(configuration.devices);
    for (const deviceId of this.link.statuses.keys())
      if (!this.bridge.drives(deviceId)) this.link.statuses.delete(deviceId);
    this.link.write(() => this.parts.spool.note('configuration', configuration));
  }
}
