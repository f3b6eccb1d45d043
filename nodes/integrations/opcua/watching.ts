import { type OpcuaWatch, opcuaServer } from '@/device-bridge/drivers/opcua/definition/opcua-server';
import { defineWatching, type WatchingTrigger } from '@/nodes/core/devices/of-definition';
import { opcuaTrigger } from './trigger';

export const opcuaWatching: WatchingTrigger = defineWatching({
  node: opcuaTrigger,
  definition: opcuaServer,
  event: 'datachange',
  watchOf: ({ device: _device, when: _when, sample: _sample, ...watch }): OpcuaWatch => watch,
  inputOf: (_config, { processIds: _, deviceId = null, deviceName = null, ...payload }, processId) => ({
    type: 'opcua_trigger',
    connectionId: deviceId,
    functionId: processId,
    payload,
    deviceId,
    deviceName,
  }),
});
