import type { Json, JsonObject } from '@/lib/json';

export interface ActionReply {
  success: boolean;
  result: Json;
  error: string | null;
  /** The action may have reached the device, which said neither yes nor no. */
  isUnanswered?: boolean | undefined;
}

export type SettingsOutcome = {
  /** False if the device refused them, or did not answer. */
  success: boolean;
  /** Whether the device has confirmed that they are in force. */
  applied: boolean;
  message: string;
};

/** An organization's devices, by name or id, as runners reach them. Bad input fails with a `StepError`. */
export interface DeviceServices {
  /** With a `definition`, a device of any other is refused. */
  invoke(
    device: string,
    action: string,
    parameters: JsonObject,
    signal: AbortSignal,
    definition?: string,
  ): Promise<ActionReply & { deviceId: string }>;
  changeSettings(
    device: string,
    changes: JsonObject,
    signal: AbortSignal,
  ): Promise<SettingsOutcome & { deviceId: string }>;
}
