import { throwToStep, untimed } from '@/domain/kit/outage';
import type { DeviceServices } from '@/model/device-services';
import { Refusal } from '@/model/errors';
import { validParameters } from './actions';
import type { DeviceContext } from './context';
import { deviceCalled, noSuchDevice, type RoutedDevice } from './routes';
import { changeSettings } from './settings';

export function deviceServices(context: DeviceContext, organizationId: string): DeviceServices {
  /** From memory where it can be, as an express run's action follows its read within milliseconds. */
  async function find(reference: string, signal: AbortSignal): Promise<RoutedDevice> {
    const routes = await untimed(signal, () =>
      context.deviceRoutes.including(context, organizationId, [reference]),
    );
    const device = deviceCalled(routes, reference);
    if (!device) throw new Refusal('NOT_FOUND', noSuchDevice(routes, reference));
    return device;
  }
  return {
    invoke: (reference, action, given, signal, wanted) =>
      find(reference, signal)
        .then(async ({ id: deviceId, name, definition }) => {
          if (wanted && wanted !== definition.name)
            throw new Refusal('BAD_INPUT', `"${name}" is not of the definition "${wanted}".`);
          const parameters = validParameters(definition, action, given, context.deviceRoutes.checkFor);
          const reply = await context.deviceTransport.invoke(
            { organizationId, deviceId },
            action,
            parameters,
            signal,
          );
          return { ...reply, deviceId };
        })
        .catch(throwToStep),
    changeSettings: (reference, settings, signal) =>
      find(reference, signal)
        .then(async ({ id: deviceId }) => ({
          ...(await changeSettings(context, { organizationId, deviceId, settings, signal })),
          deviceId,
        }))
        .catch(throwToStep),
  };
}
