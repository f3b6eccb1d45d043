import type { DeviceBridge } from '@/model/devices/bridge';
import type { Broker, BrokerAccount } from '@/model/devices/broker';
import type { DeviceContext } from '../devices/context';

/** What a process has at hand of an organization that is leased to its bridge. */
interface LocalBridge {
  bridge: DeviceBridge;
  /** The account of the site that a device is at. */
  siteAccountOf(deviceId: string): BrokerAccount | undefined;
}

export interface TransportContext extends DeviceContext {
  broker: Broker | { unavailableReason: string };
  /** The bridges in this process, by the organization that each serves. Only the bridge role has any. */
  localBridges: Map<string, LocalBridge>;
}
