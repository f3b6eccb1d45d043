import { failedReply } from '@/model/devices/messages';
import { Refusal } from '@/model/errors';
import type { DeviceTransport } from './transport';

const NO_BRIDGE = 'No bridge is running.';

export function openTransport(brokerAbsence = 'This installation has no broker.'): DeviceTransport {
  return {
    invoke: async () => failedReply(NO_BRIDGE),
    pushSettings: async () => null,
    devicesChanged: async () => {},
    issueCredentials: () => Promise.reject(new Refusal('UNAVAILABLE', brokerAbsence)),
    revokeCredentials: async () => {},
    credentialsIssued: async () => new Map(),
    brokerAbsence,
    obstacle: async () => NO_BRIDGE,
  };
}
