import type { Keyring } from '@/domain/access/secrets/keyring';
import type { ProcessContext } from '@/domain/automation/processes/context';
import type { DeviceRoutes } from './routes';
import type { DeviceTransport } from './transport';

export interface DeviceContext extends ProcessContext {
  keyring: Keyring;
  deviceRoutes: DeviceRoutes;
  deviceTransport: DeviceTransport;
}
