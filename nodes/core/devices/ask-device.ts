import { type JsonObject, withoutUnset } from '@/lib/json';
import type { DeviceDefinition } from '@/model/devices/definition';
import type { RequestContext, SendContext } from '@/model/node-runner';
import { fillName } from '@/nodes/kit/config-values';
import { onServer } from '@/nodes/kit/on-server';
import { deviceFailure } from './runners';

export type DeviceRequest = { device: string; action: string; parameters: JsonObject };

/** Parameters that are undefined are left out. */
export function deviceRequest(
  { config, evaluate }: RequestContext<{ device: string }>,
  action: string,
  parameters: Partial<JsonObject>,
): DeviceRequest {
  const device = fillName('device', config.device, evaluate);
  return { device, action, parameters: withoutUnset(parameters) };
}

/** An action's result, from a device that must be of the definition. */
export async function askDevice(
  { services, signal, markSent }: SendContext<unknown>,
  { name }: DeviceDefinition,
  { device, action, parameters }: DeviceRequest,
): Promise<JsonObject> {
  markSent();
  const reply = await onServer(services.devices, 'A device').invoke(device, action, parameters, signal, name);
  const { success, result, error, deviceId } = reply;
  if (!success) throw deviceFailure(error ?? 'The device gave no reason.', deviceId, reply);
  return result as JsonObject;
}
