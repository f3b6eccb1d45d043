import { z } from 'zod';
import { tryParseJson } from '@/formats/parse-json';
import { toBase64 } from '@/lib/redaction/spellings';
import { retryAfterMs } from '@/lib/retry-after';
import { StepError } from '@/model/errors';
import type { Network, OutboundReply } from '@/model/network';
import type { OAuthApp } from '@/model/oauth';

// Not oauth4webapi: it escapes "-" and "_" in a Basic secret, which many servers do not undo, and it refuses replies
// that providers really send, such as one without a token_type.

export interface Tokens {
  accessToken: string;
  refreshToken?: string | undefined;
  /** When to stop using the access token, a little before it ends. */
  renewAt: number;
}

/** The provider no longer honours what the account's owner allowed. */
export class GrantRefused extends StepError {}

const TIMEOUT_MS = 20_000;
const MARGIN_SECONDS = 60;
const USUAL_LIFE_SECONDS = 3_600;
const MAX_REASON_LENGTH = 300;

// Microsoft's words for a grant that needs its owner again.
const REFUSALS = ['invalid_grant', 'interaction_required', 'consent_required'];

const granted = z.object({
  access_token: z.string().min(1),
  refresh_token: z.string().nullish(),
  expires_in: z.coerce.number().positive().catch(USUAL_LIFE_SECONDS),
});

const refused = z.object({ error: z.string(), error_description: z.string().nullish() });

function jsonOf({ body }: OutboundReply): unknown {
  return tryParseJson(new TextDecoder().decode(body));
}

// The body is never quoted whole, since it may hold a token that we could not read.
function failureOf({ host }: URL, reply: OutboundReply): StepError {
  const { status, headers } = reply;
  const { error, error_description: description } = refused.safeParse(jsonOf(reply)).data ?? {};
  const reason = [error ?? `status ${status}`, description]
    .flatMap((text) => text?.split(/\p{Cc}/u)[0] || [])
    .join(', ');
  const message = `${host} gave no token: ${reason.slice(0, MAX_REASON_LENGTH).replace(/\.$/, '')}.`;
  const retryable = status >= 500 || status === 429;
  if (!retryable && REFUSALS.includes(error ?? '')) return new GrantRefused('CONNECTION', message);
  return new StepError('CONNECTION', message, {
    retryable,
    retryAfterMs: retryAfterMs(headers['retry-after'], Date.now()),
  });
}

/** It takes no signal: a reply that nobody reads may hold the only copy of a rotated token. */
export async function requestTokens(
  network: Network,
  app: Pick<OAuthApp, 'tokenUrl' | 'clientSecret' | 'clientAuthentication'> & { clientId?: string },
  grant: Record<string, string>,
): Promise<Tokens> {
  const { clientId, clientSecret, clientAuthentication } = app;
  const url = new URL(app.tokenUrl);
  const isBasic = clientAuthentication === 'basic' && clientSecret !== undefined;
  const client = {
    ...(clientId && { client_id: clientId }),
    ...(clientSecret && { client_secret: clientSecret }),
  };
  const reply = await network.request({
    url,
    method: 'POST',
    headers: {
      accept: 'application/json',
      'content-type': 'application/x-www-form-urlencoded',
      ...(isBasic && { authorization: `Basic ${toBase64(`${clientId}:${clientSecret}`)}` }),
    },
    body: new URLSearchParams({ ...grant, ...(!isBasic && client) }).toString(),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const tokens = reply.status === 200 ? granted.safeParse(jsonOf(reply)).data : undefined;
  if (!tokens) throw failureOf(url, reply);
  const usefulSeconds = Math.max(tokens.expires_in - MARGIN_SECONDS, tokens.expires_in / 2);
  return {
    accessToken: tokens.access_token,
    refreshToken: tokens.refresh_token || undefined,
    renewAt: Date.now() + usefulSeconds * 1000,
  };
}
