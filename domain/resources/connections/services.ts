import { forStep, throwToStep } from '@/domain/kit/outage';
import type { Services } from '@/model/node-runner';
import { recordModelCall } from '../llm/token-use';
import type { ConnectionContext } from './context';
import { openForRunner } from './opening';

/** The shared services, with an organization's connections. */
export function servicesOfOrganization(
  context: ConnectionContext,
  organizationId: string,
): Omit<Services, 'files'> {
  return {
    ...context.services,
    recordModelCall: (call) => recordModelCall(context, { organizationId }, call).catch(throwToStep),
    connections: {
      open: (name, types) => forStep(() => openForRunner(context, organizationId, name, types)),
    },
  };
}
