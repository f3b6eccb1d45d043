import type { JsonObject } from '@/lib/json';
import type { ActionReply } from '../device-services';
import type { ActionRequest, BridgeAssignment, BridgeEvent, BridgeStatus } from './messages';

/** A bridge's way to the platform. No call but `store` waits or fails: the link queues, and tries again. */
export interface BridgeLink {
  send(event: BridgeEvent): void;
  /**
   * Resolves once the event, and all that was remembered before it, would outlive a crash. It is never dropped
   * for lack of memory, so the caller must limit how many wait.
   */
  store(event: BridgeEvent): Promise<void>;
  report(deviceId: string, status: BridgeStatus): void;
  /** Keeps a driver's notes, so that a reader that was told to read does so after a restart too. */
  remember(deviceId: string, memory: JsonObject): void;
  recall(deviceId: string): JsonObject;
}

/** The platform's way to a bridge. */
export interface DeviceBridge {
  /** All that it must drive from now on. */
  assign(assignments: BridgeAssignment[]): void;
  drives(deviceId: string): boolean;
  invoke(request: ActionRequest, signal: AbortSignal): Promise<ActionReply>;
  /** How the device took the settings that were last assigned. Null if it is offline. */
  verdictOnSettings(deviceId: string): Promise<ActionReply | null>;
  close(): Promise<void>;
}
