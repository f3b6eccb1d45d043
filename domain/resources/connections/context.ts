import type { AccessContext } from '@/domain/access/accounts/context';
import type { EngineServices } from '@/model/heavy-step';
import type { References } from '../references';

export interface ConnectionContext extends AccessContext {
  /** The services that are the same for every organization. */
  services: Omit<EngineServices, 'files'>;
  references: References;
}
