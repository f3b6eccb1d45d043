import { isDeepStrictEqual } from 'node:util';
import { recordDeviceStatus } from '@/domain/floor/devices/status';
import type { BaseContext } from '@/domain/kit/context';
import { coalesced } from '@/lib/coalesce';
import type { BridgeStatus } from '@/model/devices/messages';

/** The latest status of each of an organization's devices. It writes only what has changed. */
export class DeviceStatuses {
  private readonly latest = new Map<string, BridgeStatus>();
  private readonly unwritten = new Set<string>();

  constructor(
    private readonly platform: BaseContext,
    private readonly organizationId: string,
  ) {}

  isOnline(deviceId: string): boolean {
    return this.latest.get(deviceId)?.online ?? false;
  }

  set(deviceId: string, status: BridgeStatus): void {
    if (isDeepStrictEqual(this.latest.get(deviceId), status)) return;
    this.latest.set(deviceId, status);
    this.unwritten.add(deviceId);
    void this.write();
  }

  /** Forgets the devices that are gone, and makes good what a failed write or another process has left wrong. */
  compareWith(stored: Map<string, { online: boolean }>): void {
    for (const [deviceId, { online }] of this.latest) {
      const device = stored.get(deviceId);
      if (!device) this.latest.delete(deviceId);
      else if (device.online !== online) this.unwritten.add(deviceId);
    }
    void this.write();
  }

  readonly write: () => Promise<void> = coalesced(async () => {
    const { platform, organizationId } = this;
    for (const deviceId of [...this.unwritten]) {
      this.unwritten.delete(deviceId);
      const status = this.latest.get(deviceId);
      try {
        if (status) await recordDeviceStatus(platform, { organizationId, deviceId, ...status });
      } catch (error) {
        this.unwritten.add(deviceId);
        return platform.log.debug({ err: error, deviceId }, "Could not store a device's status.");
      }
    }
  });
}
