import { graphql, request } from '@/app/_api/graphql';
import type { JsonObject } from '@/lib/json';

export const INVOKE = graphql(`
  mutation InvokeDeviceAction($deviceId: ID!, $action: String!, $parameters: JSON) {
    invokeDeviceAction(deviceId: $deviceId, action: $action, parameters: $parameters) { success result error }
  }
`);

export async function invokeOrThrow(
  deviceId: string,
  action: string,
  parameters: JsonObject = {},
): Promise<void> {
  const { success, error } = (await request(INVOKE, { deviceId, action, parameters })).invokeDeviceAction;
  if (!success) throw new Error(error ?? 'The device gave no reason.');
}
