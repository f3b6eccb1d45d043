import { forStep, throwToStep } from '@/domain/kit/outage';
import type { Services } from '@/model/node-runner';
import { recordModelCall } from '../llm/token-use';
import type { ConnectionContext } from './context';
import { openForRunner } from './opening';

/** The shared services, with an organization's connections. */
export function servicesOfOrganization(
  platform: ConnectionContext,
  organizationId: string,
): Omit<Services, 'files'> {
  return {
    ...platform.services,
    recordModelCall: (call) => recordModelCall(platform, { organizationId }, call).catch(throwToStep),
    connections: {
      open: (name, types) => forStep(() => openForRunner(platform, organizationId, name, types)),
    },
  };
}
