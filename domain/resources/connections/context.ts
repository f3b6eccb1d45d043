import type { AccessContext } from '@/domain/access/accounts/context';
import type { Services } from '@/model/node-runner';
import type { References } from '../references';

export interface ConnectionContext extends AccessContext {
  /** The services that are the same for every organization. */
  services: Omit<Services, 'files'>;
  references: References;
}
