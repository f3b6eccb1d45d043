import { createHash } from 'node:crypto';
import { assignmentsOf } from '@/domain/floor/devices/assignments';
import { recordSiteStatus } from '@/domain/floor/devices/status';
import type { BridgeContext } from '@/domain/floor/intake/context';
import { leave } from '@/domain/floor/transport/broker-calls';
import type { BrokerAccount } from '@/model/devices/broker';
import type { SiteConfiguration, SiteStatus } from '@/model/devices/messages';
import type { Party } from '@/model/devices/routing-keys';
import { BrokerIntake, type IntakeOwner } from './broker-intake';
import type { DeviceStatuses } from './device-statuses';
import type { Directory } from './directory';

// The broker's list of connections lags by up to five seconds. A message bridges that gap.
const HEARD_FOR_MS = 7_000;
const LAST_SEEN_EVERY_MS = 30_000;

/** Looks after an organization's AMQP devices and sites: their messages, online state and configuration. */
export class RemoteParties implements IntakeOwner {
  private readonly stopping = new AbortController();
  private readonly heardAt = new Map<string, number>();
  private readonly configurations = new Map<string, SiteConfiguration>();
  private directory: Directory = { devices: new Map(), sites: new Map(), accounts: new Map() };
  private lastSeenNotedAt = 0;
  private reading: Promise<void> | undefined;

  constructor(
    private readonly platform: BridgeContext,
    readonly organizationId: string,
    private readonly statuses: DeviceStatuses,
  ) {}

  get hasAccounts(): boolean {
    return this.directory.accounts.size > 0;
  }

  async refresh(directory: Directory): Promise<void> {
    const { broker } = this.platform;
    this.directory = directory;
    for (const known of [this.heardAt, this.configurations])
      for (const id of known.keys()) if (!directory.accounts.has(id)) known.delete(id);
    if ('unavailableReason' in broker || !this.hasAccounts) return;
    for (const account of directory.accounts.values())
      if (account.kind === 'site') await this.configure(account);
    this.reading ??= new BrokerIntake(this.platform, broker, this).run(this.stopping.signal);
  }

  /** `connected` is the broker's list, or why there is none. */
  async reviewPresence(connected: Set<string> | string): Promise<void> {
    const { platform, organizationId, directory } = this;
    const whyOffline = (id: string, subject: string): string | null => {
      if (!directory.accounts.has(id)) return `${subject} has no credentials for the broker.`;
      if (typeof connected === 'string') return connected;
      const isHeard = Date.now() - (this.heardAt.get(id) ?? 0) < HEARD_FOR_MS;
      return connected.has(id) || isHeard ? null : `${subject} is not connected to the broker.`;
    };
    for (const { id, siteId, speaksAmqp } of directory.devices.values()) {
      const message = siteId ? whyOffline(siteId, "Its site's bridge") : speaksAmqp && whyOffline(id, 'It');
      if (message) this.statuses.set(id, { online: false, message });
      else if (speaksAmqp) this.statuses.set(id, { online: true, message: null });
    }
    const isLastSeenDue = Date.now() > this.lastSeenNotedAt + LAST_SEEN_EVERY_MS;
    if (isLastSeenDue) this.lastSeenNotedAt = Date.now();
    for (const site of directory.sites.values()) {
      const online = whyOffline(site.id, 'It') === null;
      if (online !== site.online || (online && isLastSeenDue))
        await recordSiteStatus(platform, { organizationId, siteId: site.id, online });
      site.online = online;
    }
  }

  accountOf(id: string): BrokerAccount | undefined {
    return this.directory.accounts.get(id);
  }

  siteAccountOf(deviceId: string): BrokerAccount | undefined {
    return this.accountOf(this.directory.devices.get(deviceId)?.siteId ?? '');
  }

  has({ kind, id }: Party): boolean {
    return (kind === 'site' ? this.directory.sites : this.directory.devices).has(id);
  }

  heardFrom({ id, kind }: BrokerAccount): void {
    this.heardAt.set(id, Date.now());
    if (kind === 'device') this.statuses.set(id, { online: true, message: null });
  }

  takeStatus(site: BrokerAccount, { digest, devices }: SiteStatus): void {
    for (const [deviceId, status] of Object.entries(devices))
      if (this.directory.devices.get(deviceId)?.siteId === site.id) this.statuses.set(deviceId, status);
    const configuration = this.configurations.get(site.id);
    if (configuration && configuration.digest !== digest) this.send(site, configuration);
  }

  async close(): Promise<void> {
    this.stopping.abort();
    await this.reading;
  }

  private async configure(site: BrokerAccount): Promise<void> {
    const assignments = await assignmentsOf(this.platform, {
      organizationId: this.organizationId,
      siteId: site.id,
    });
    const devices = assignments
      .map(({ organizationId: _, ...assignment }) => assignment)
      .sort((one, other) => one.deviceId.localeCompare(other.deviceId));
    const digest = createHash('sha256').update(JSON.stringify(devices)).digest('base64url');
    const earlier = this.configurations.get(site.id);
    this.configurations.set(site.id, { digest, devices });
    if (earlier && earlier.digest !== digest) this.send(site, { digest, devices });
  }

  /** If this is lost, the site's next status shows it, and it is sent again. */
  private send(site: BrokerAccount, configuration: SiteConfiguration): void {
    const { broker } = this.platform;
    if ('client' in broker) leave(broker.client, site, 'configuration', configuration);
  }
}
