import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Singletons } from '@/lib/singletons';
import type { Tokens } from './token-endpoint';

function issuedTokens(): LRUCache<string, Promise<Tokens>> {
  return new LRUCache({ max: 2_000 });
}

/**
 * A token that is neither due nor the `refused` one. It is kept under a digest of `credentials`, so it serves only
 * those who hold the secret that earned it. Steps that ask at once share one request.
 */
export async function cachedToken(
  singletons: Singletons,
  credentials: object,
  issue: () => Promise<Tokens>,
  refused?: string,
): Promise<string> {
  const cache = singletons.get(issuedTokens);
  const key = createHash('sha256').update(JSON.stringify(credentials)).digest('hex');
  const known = cache.get(key);
  const tokens = known && (await known);
  if (tokens && tokens.accessToken !== refused && tokens.renewAt > Date.now()) return tokens.accessToken;

  let renewal = cache.get(key);
  if (!renewal || renewal === known) {
    renewal = issue();
    cache.set(key, renewal);
    renewal.catch(() => cache.delete(key));
  }
  return (await renewal).accessToken;
}
