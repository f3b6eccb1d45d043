import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Network } from '@/model/network';
import { requestTokens, type Tokens } from '@/nodes/kit/connections/token-endpoint';
import type { OAuthFields } from './connections';

/** By a digest of all the fields, so a token serves only those who hold the secret that earned it. */
const cache = new LRUCache<string, Promise<Tokens>>({ max: 1_000 });

export function requestClientToken(network: Network, fields: OAuthFields): Promise<Tokens> {
  const { scope, audience } = fields;
  const grant = { grant_type: 'client_credentials', ...(scope && { scope }), ...(audience && { audience }) };
  return requestTokens(network, fields, grant);
}

/** A token that is neither due nor the `refused` one. Steps that ask at once share one request. */
export async function clientToken(network: Network, fields: OAuthFields, refused?: string): Promise<string> {
  const key = createHash('sha256').update(JSON.stringify(fields)).digest('hex');
  const known = cache.get(key);
  const tokens = known && (await known);
  if (tokens && tokens.accessToken !== refused && tokens.renewAt > Date.now()) return tokens.accessToken;

  let renewal = cache.get(key);
  if (!renewal || renewal === known) {
    renewal = requestClientToken(network, fields);
    cache.set(key, renewal);
    renewal.catch(() => cache.delete(key));
  }
  return (await renewal).accessToken;
}
