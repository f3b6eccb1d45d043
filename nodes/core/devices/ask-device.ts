import type { JsonObject } from '@/lib/json';
import type { DeviceDefinition } from '@/model/devices/definition';
import type { Evaluator } from '@/model/evaluator';
import type { Services } from '@/model/node-runner';
import { fillName } from '@/nodes/kit/config-values';
import { deviceFailure, devicesOf } from './runners';

interface Step {
  config: { device: string };
  evaluate: Evaluator;
  services: Services;
  signal: AbortSignal;
  markSent(): void;
}

/** An action's result, from a device that must be of the definition. Parameters that are undefined are left out. */
export async function askDevice(
  { config, evaluate, services, signal, markSent }: Step,
  { name }: DeviceDefinition,
  action: string,
  parameters: Partial<JsonObject>,
): Promise<JsonObject> {
  const device = fillName('device', config.device, evaluate);
  const given = Object.fromEntries(
    Object.entries(parameters).filter(([, value]) => value !== undefined),
  ) as JsonObject;
  markSent();
  const reply = await devicesOf(services).invoke(device, action, given, signal, name);
  const { success, result, error, deviceId } = reply;
  if (!success) throw deviceFailure(error ?? 'The device gave no reason.', deviceId, reply);
  return result as JsonObject;
}
