import type { JsonObject } from '@/lib/json';
import type { ActionReply } from '@/model/device-services';

export interface DeviceAddress {
  organizationId: string;
  deviceId: string;
}

/** Who may have broker credentials: a device that speaks AMQP itself, or a site's bridge. */
export interface AccountOwner {
  organizationId: string;
  kind: 'device' | 'site';
  id: string;
}

/** All that its owner needs to connect. Only a hash of the password is kept, so this is shown once. */
export interface BrokerCredentials {
  /** Holds the five fields that follow. A site's bridge needs nothing else, as its `AMQP_URL`. */
  url: string;
  host: string;
  port: number;
  virtualHost: string;
  username: string;
  password: string;
  /** Where it publishes. */
  exchange: string;
  /** What its routing keys begin with, such as `devices.{id}`. */
  routingKeyPrefix: string;
  /** Where it finds its actions and settings. */
  queue: string;
}

/** A question or its answer did not get through, so nothing is known of what the device would say. */
export class Unreachable extends Error {
  constructor(
    message: string | undefined,
    readonly mayHaveArrived = false,
  ) {
    super(message);
  }
}

/**
 * Reaches a device from any role, wherever it is: on a built-in bridge, on a site's bridge, or on the broker.
 * Callers check permissions and schemas first, and call after their commit.
 */
export interface DeviceTransport {
  /** A device that is offline, refuses or takes over 30 s gives a reply with `success: false`. */
  invoke(
    device: DeviceAddress,
    action: string,
    parameters: JsonObject | null,
    signal?: AbortSignal,
  ): Promise<ActionReply>;
  /**
   * Sends the stored settings, and gives the device's verdict. Null, at once, for a device that is offline: it gets
   * them when it connects.
   */
  pushSettings(device: DeviceAddress, signal?: AbortSignal): Promise<ActionReply | null>;
  /** A device or a site was made, moved or deleted. What is deleted loses its credentials. Never rejects. */
  devicesChanged(organizationId: string): Promise<void>;
  /** Replaces any earlier credentials, and closes their connections. Refuses where there is no broker. */
  issueCredentials(owner: AccountOwner): Promise<BrokerCredentials>;
  /** Closes their connections too. Does nothing if there are none. */
  revokeCredentials(owner: AccountOwner): Promise<void>;
  /** When each of an organization's devices and sites that has credentials got them, by its id. */
  credentialsIssued(organizationId: string): Promise<Map<string, Date>>;
  /** What keeps devices from working just now, for the Devices page: no broker, one that is down, or no bridge. */
  unavailableReason(): Promise<string | undefined>;
}
