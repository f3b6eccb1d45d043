import type { Network } from '@/model/network';
import { requestTokens, type Tokens } from '@/nodes/kit/connections/token-endpoint';
import type { OAuthFields } from './connections';

export function requestClientToken(network: Network, fields: OAuthFields): Promise<Tokens> {
  const { scope, audience } = fields;
  const grant = { grant_type: 'client_credentials', ...(scope && { scope }), ...(audience && { audience }) };
  return requestTokens(network, fields, grant);
}
