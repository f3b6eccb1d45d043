import type { Assignment } from '@/domain/floor/devices/assignments';
import type { BridgeContext } from '@/domain/floor/intake/context';
import { answerCommand, type BridgeCommand, takeCommands } from '@/domain/floor/transport/bridge-commands';
import { coalesced } from '@/lib/coalesce';
import type { ActionReply } from '@/model/device-services';
import type { BridgeLink, DeviceBridge } from '@/model/devices/bridge';
import { ACTION_TIMEOUT_MS } from '@/model/devices/limits';
import { DeviceStatuses } from './device-statuses';
import { DirectLink } from './direct-link';
import { type ListedDevice, readDirectory } from './directory';
import { RemoteParties } from './remote-parties';

export type OpenBridge = (link: BridgeLink) => DeviceBridge;

/** All that a built-in bridge does for one organization while it holds the lease. */
export class OrganizationSession {
  readonly remote: RemoteParties;
  private readonly statuses: DeviceStatuses;
  private readonly link: DirectLink;
  private readonly bridge: DeviceBridge;
  private readonly stopTracking: () => Promise<void>;
  private readonly commandsInFlight = new Set<Promise<void>>();
  private state: 'new' | 'open' | 'closed' = 'new';

  /** `catchUp` resolves once `refresh` has been called with all that was committed before it. */
  constructor(
    private readonly platform: BridgeContext,
    private readonly organizationId: string,
    openBridge: OpenBridge,
    private readonly catchUp: () => Promise<void>,
  ) {
    this.statuses = new DeviceStatuses(platform, organizationId);
    this.link = new DirectLink(platform, organizationId, this.statuses);
    this.bridge = openBridge(this.link);
    this.remote = new RemoteParties(platform, organizationId, this.statuses);
    this.stopTracking = platform.itemTrackers.start(
      platform,
      organizationId,
      (id) => this.state === 'open' && this.statuses.isOnline(id),
    );
    platform.localBridges.set(organizationId, {
      bridge: this.bridge,
      siteAccountOf: (id) => this.remote.siteAccountOf(id),
    });
  }

  async refresh(assignments: Assignment[]): Promise<void> {
    if (this.state === 'new') await this.link.loadMemories();
    const directory = await readDirectory(this.platform, this.organizationId);
    if (this.state === 'closed') return;
    this.state = 'open';
    this.bridge.assign(assignments);
    const isLookedAfter = ({ id, siteId, speaksAmqp }: ListedDevice): boolean =>
      siteId !== null || speaksAmqp || this.bridge.drives(id);
    this.statuses.compareWith(new Map([...directory.devices].filter(([, device]) => isLookedAfter(device))));
    await this.remote.refresh(directory);
  }

  readonly takeCommands: () => Promise<void> = coalesced(async () => {
    if (this.state === 'closed') return;
    for (const command of await takeCommands(this.platform, this.organizationId)) {
      const inFlight: Promise<void> = this.carryOut(command)
        .then((reply) => answerCommand(this.platform, command, reply))
        .catch((error: unknown) => this.platform.log.warn({ err: error }, 'Could not answer a command.'))
        .finally(() => this.commandsInFlight.delete(inFlight));
      this.commandsInFlight.add(inFlight);
    }
  });

  async close(): Promise<void> {
    const { localBridges } = this.platform;
    this.state = 'closed';
    if (localBridges.get(this.organizationId)?.bridge === this.bridge)
      localBridges.delete(this.organizationId);
    await Promise.all([this.remote.close(), this.bridge.close()]);
    await Promise.all([this.link.close(), this.statuses.write(), ...this.commandsInFlight]);
    await this.stopTracking();
  }

  private async carryOut({ deviceId, request }: BridgeCommand): Promise<ActionReply | null> {
    if (!request || !this.bridge.drives(deviceId)) await this.catchUp();
    return request
      ? this.bridge.invoke(request, AbortSignal.timeout(ACTION_TIMEOUT_MS))
      : this.bridge.verdictOnSettings(deviceId);
  }
}
